package dev.permeate.orchestrator.state;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.Json;
import dev.permeate.orchestrator.model.World;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * States that earlier versions of the orchestrator really stored, one folder for each version. They are never edited
 * or made anew: a new format adds a folder.
 */
final class KeptStates {
    static final Path FOLDER = Path.of("src/test/resources/states");
    static final String LATEST = "after-0.1.0";

    private KeptStates() {}

    static List<Path> all() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER)) {
            return files.filter(file -> file.toString().endsWith(".json"))
                    .sorted()
                    .toList();
        }
    }

    static ObjectNode read(Path file) {
        try {
            return (ObjectNode) Json.MAPPER.readTree(file.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static ObjectNode latest(String name) {
        return read(FOLDER.resolve(LATEST).resolve(name + ".json"));
    }

    /** A world at the moment when the state was stored, with the PLC in its mode and holding any pulse that is open. */
    static World worldOf(JsonNode state) {
        World world = new World();
        world.now = Instant.parse(state.path("time").asText());
        world.panel(state.path("mode").asInt());
        world.plc.command = state.at("/memory/memory/pulse").isMissingNode() ? 0 : 1;
        world.plc.gallons = state.at("/memory/sighting/water/gallons").asDouble();
        return world;
    }
}
