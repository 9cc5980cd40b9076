package dev.permeate.systemtests.drill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.ProcessFault;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Http;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Tap;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Test;

/** Records that nobody can read, on every topic and under a real unit's key, so that its own records queue behind them. */
class GarbageTest {
    private static final List<String> GARBAGE =
            List.of("\u0000\u00ff not JSON", "{\"v\": 1, \"unit\": ", "[]", "{\"v\": 1}");

    private final Stack stack = Stack.shared();

    private record Place(String topic, int partition, long offset) {}

    @Test
    void itIsDeadLetteredAndStopsNoService() {
        // A poller reads the inputs only for a unit that has one.
        Watermaker unit = stack.add(UnitSpec.watermaker(1)
                .with("inputs", Map.of("tank_level", Map.of()))
                .prepare(Watermaker::produceNow));
        List<Long> pids = pids();
        Tap<DeadLetter> letters = stack.topics().tap(Topic.DEAD_LETTERS).fromNow();

        List<Place> places = new ArrayList<>();
        for (Topic<?> topic : Topic.ALL) {
            for (String garbage : GARBAGE) {
                RecordMetadata stored =
                        stack.topics().sendRaw(topic.name(), unit.id(), garbage.getBytes(StandardCharsets.ISO_8859_1));
                places.add(new Place(stored.topic(), stored.partition(), stored.offset()));
            }
        }

        // No service reads the dead letters themselves, and a record whose key names no revision is passed over.
        Stream.of(Topic.DEAD_LETTERS, Topic.FLEET, Topic.PEOPLE)
                .forEach(topic -> places.removeIf(place -> place.topic().equals(topic.name())));
        await().atMost(Waiting.LIMIT)
                .untilAsserted(() -> assertThat(letters.all().stream()
                                .filter(letter -> !letter.reason().isBlank())
                                .map(letter -> new Place(letter.topic(), letter.partition(), letter.offset())))
                        .containsAll(places));
        assertThat(letters.all()).extracting(DeadLetter::service).containsAll(Child.SERVICES);
        assertEveryServiceWorks(unit);
        assertThat(pids()).isEqualTo(pids);
    }

    private void assertEveryServiceWorks(Watermaker unit) {
        Http http = stack.http();
        String path = "/api/v2/units/" + unit.id();
        Instant after = Instant.now();

        unit.inject(ProcessFault.HIGH_PRESSURE_1);
        http.await(
                path + "/alarms/pressure_high_1", alarm -> alarm.path("active").asBoolean());
        http.post(path + "/alarms/pressure_high_1/acknowledge", Map.of()).expect(200);
        String stop = http.post(path + "/commands", Map.of("name", "stop"))
                .expect(202)
                .path("id")
                .asText();
        http.await(
                path + "/commands/" + stop,
                command -> command.path("status").asText().equals("done"));
        assertThat(unit.state().highPressurePump()).isFalse();
        http.await(
                path + "/history?tags=system_mode&from=" + after,
                history -> !history.path("series").path("system_mode").isEmpty());
        http.await(
                "/api/v2/events?kind=write&unit=" + unit.id(),
                journal -> !journal.path("events").isEmpty());
    }

    private List<Long> pids() {
        return Child.SERVICES.stream()
                .map(service -> stack.child(service).pid())
                .toList();
    }
}
