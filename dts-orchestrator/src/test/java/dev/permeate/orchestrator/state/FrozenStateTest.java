package dev.permeate.orchestrator.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.orchestrator.control.Orchestrator;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The states that each release stored, with the memory that only this service can read. */
class FrozenStateTest {
    private final Orchestrator logic = new Orchestrator();

    static List<Path> releases() throws IOException {
        try (Stream<Path> entries = Files.list(Path.of("../system-tests/releases"))) {
            return entries.filter(Files::isDirectory).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("releases")
    void aWaitingStopIsRestoredWhole(Path release) throws IOException, UnreadableMessageException {
        Fleet fleet = FleetLoader.load(release.resolve("files/fleet.yaml"));
        List<Operation> restored = new ArrayList<>();
        for (String line : Files.readAllLines(release.resolve("topics/" + Topic.OPERATIONS.name() + ".jsonl"))) {
            String value = Json.MAPPER.readTree(line).get("value").asText();
            Operation stored = Topic.OPERATIONS.read(value.getBytes(StandardCharsets.UTF_8));
            Unit unit = fleet.unit(stored.unit()).orElseThrow();

            Operation again = logic.store(unit, logic.restore(unit, stored, stored.time()), stored.time());

            assertThat(Json.MAPPER.readTree(Json.write(again))).isEqualTo(Json.MAPPER.readTree(value));
            restored.add(again);
        }
        assertThat(restored).anyMatch(Operation::stopWaiting);
    }
}
