package dev.permeate.bus.revision;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Revision;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.revision.ThreeWayMerge;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RevisedFileTest {
    private static final class Units implements RevisionFormat {
        @Override
        public String fileName() {
            return "the file";
        }

        @Override
        public JsonNode empty() {
            return units("");
        }

        @Override
        public JsonNode merge(JsonNode base, JsonNode edited, JsonNode current) {
            return ThreeWayMerge.of(base, edited, current);
        }

        @Override
        public void check(JsonNode content) {}

        @Override
        public List<String> changes(JsonNode before, JsonNode after) {
            return List.of();
        }
    }

    @TempDir
    Path folder;

    private RevisedFile file;

    private static JsonNode units(String ids) {
        ObjectNode document = Json.MAPPER.createObjectNode();
        ObjectNode units = document.putObject("units");
        ids.chars().forEach(id -> units.putObject(Character.toString(id)));
        return document;
    }

    /** As a service does that starts, with no Kafka. */
    private void startWith(String own) {
        Kafka unused = new Kafka(Map.of("bootstrap.servers", "kafka.example:9092"), "test", 1, null);
        file = new RevisedFile(new RevisionLog(Topic.FLEET, unused, folder.resolve("saved.json"), 1), new Units());
        file.setFile(units(own));
    }

    private JsonNode after(long number, String inFile, String content) {
        file.log.saved.setRevision(
                number,
                new Revision(
                        1,
                        "id",
                        number,
                        null,
                        Instant.EPOCH,
                        "admin",
                        Revision.Source.API,
                        "",
                        List.of(),
                        units(content),
                        units(inFile)));
        return file.merged();
    }

    @Test
    void anEditOfTheFileCountsBeforeItIsPublishedAndKeepsWhatOthersChanged() {
        startWith("ab");
        assertThat(file.merged()).isEqualTo(units("ab"));
        assertThat(after(2, "ab", "bc")).isEqualTo(units("bc"));

        file.setFile(units("abd"));

        assertThat(file.merged()).isEqualTo(units("bcd"));
    }

    @Test
    void aFileThatIsOnlyOutOfDateUndoesNothingEvenAfterARestart() {
        startWith("a");
        after(1, "a", "a");

        assertThat(after(2, "ab", "ab")).isEqualTo(units("ab"));
        startWith("a");
        assertThat(file.merged()).isEqualTo(units("ab"));
        assertThat(file.unpublished(file.log.latest())).isNull();
    }

    @Test
    void anEditThatIsTakenBackWhileItIsBeingPublishedIsPublishedInItsTurn() {
        startWith("a");
        after(1, "a", "a");
        file.setFile(units("ab"));
        file.merged();
        file.setFile(units("a"));
        file.merged();

        after(2, "ab", "ab");
        file.afterPublishing();

        assertThat(file.unpublished(file.log.latest())).isEqualTo(units("a"));
    }

    @Test
    void aSavedRevisionThatIsDamagedLeavesTheFileInForce() throws IOException {
        Files.writeString(folder.resolve("saved.json"), "{\"v\": 1, \"off");

        startWith("a");

        assertThat(file.merged()).isEqualTo(units("a"));
    }
}
