package dev.permeate.systemtests.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Topic;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.UnitSpec;
import dev.permeate.systemtests.harness.Waiting;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The data folder is damaged, or its disk fills, and a stop still stops. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@OwnStack
class BadDiskTest {
    private static final int PRODUCING = 7;

    private SmallDisk disk;
    private Stack stack;
    private Watermaker unit;

    @BeforeAll
    void start() {
        disk = new SmallDisk();
        stack = Stack.builder().dataIn(disk.root().resolve("data")).start();
        unit = stack.add(UnitSpec.watermaker(1));
    }

    @AfterAll
    void stop() {
        try (SmallDisk mount = disk;
                Stack running = stack) {
            disk.makeRoom();
        }
    }

    @Test
    void withKafkaAndPostgresBothDamagedControlStartsAndHistoryFollowsOnceMended() throws IOException {
        produce();
        aStopStops();
        Path control = stack.data().resolve("postgres/global/pg_control");

        stack.launcher().stop();
        byte[] sound = Files.readAllBytes(control);
        Files.write(control, new byte[sound.length]);
        damageKafka();
        stack.startAgain();

        assertThat(stack.launcher().err())
                .contains("Kafka's files were damaged, and have been mended")
                .containsOnlyOnce("running without history")
                .contains("PG_CONTROL_VERSION 0", "Nothing has been deleted", "restore a backup");
        awaitProblem("PG_CONTROL_VERSION 0");
        int writes = unit.writes().size();
        produce();
        aStopStops();
        assertThat(unit.writes().subList(writes, unit.writes().size()))
                .as("this stop, and nothing again from before")
                .map(write -> write.address() + "=" + write.value())
                .containsExactly("71=513", "71=0", "1000=8");
        assertThat(control).hasBinaryContent(new byte[sound.length]);

        Files.write(control, sound);
        awaitHealthy();
        assertThat(stack.launcher().err()).contains("History is working again");
    }

    @Test
    void asTheDiskFillsHistoryGivesWayAndComesBack() {
        assumeTrue(disk.isMounted(), "Only root can mount a small disk");
        Path backlog = sendBulk();
        produce();

        disk.fillUntilFree(90);
        awaitProblem("is nearly full");
        stack.http()
                .await(path("/alarms/disk_low"), alarm -> alarm.path("active").asBoolean());
        assertThat(stack.child(Child.HISTORY).isReady()).isTrue();

        disk.fillUntilFree(40);
        awaitProblem("History is paused");
        Waiting.until(
                "history to end", () -> stack.child(Child.HISTORY).process().isEmpty());

        disk.fillUntilFree(0);
        awaitProblem("living on its reserve");
        aStopStops();
        Waiting.until("Kafka to drop its backlog", () -> {
            stack.topics().sendRaw(Topic.DEAD_LETTERS.name(), "bulk", noise(50_000));
            return !Files.exists(backlog);
        });

        disk.makeRoom();
        awaitHealthy();
        stack.http()
                .await(path("/alarms/disk_low"), alarm -> !alarm.path("active").asBoolean());
        assertThat(stack.data().resolve("kafka.limited")).doesNotExist();
        stack.http()
                .await(
                        "/api/v2/events?kind=alarm",
                        page -> page.findValuesAsText("message").stream()
                                        .filter(message -> message.startsWith("Alarm disk_low"))
                                        .count()
                                == 2);
    }

    /** Every topic loses the end of its last record, and every index and checkpoint is spoilt. */
    private void damageKafka() throws IOException {
        for (Path file : kafkaFiles()) {
            String name = file.getFileName().toString();
            if (name.endsWith(".log") && Files.size(file) > 0) {
                try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
                    open.setLength(open.length() - 37);
                }
            } else if (name.matches(".*index|.*\\.snapshot|(recovery|log|cleaner|leader).*-checkpoint|quorum-state")) {
                Files.write(file, noise(48));
            }
        }
    }

    /** Returns the segment that it went to. */
    private Path sendBulk() {
        stack.topics().sendRaw(Topic.DEAD_LETTERS.name(), "bulk", noise(900_000));
        return Waiting.unchecked(this::kafkaFiles).stream()
                .filter(file -> file.toString().matches(".*dead-letters.*\\.log"))
                .filter(file -> file.toFile().length() >= 900_000)
                .findFirst()
                .orElseThrow();
    }

    private List<Path> kafkaFiles() throws IOException {
        try (Stream<Path> tree = Files.walk(stack.data().resolve("kafka"))) {
            return tree.filter(Files::isRegularFile).toList();
        }
    }

    private static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    private void produce() {
        unit.produceNow();
        stack.http()
                .await(path(""), state -> state.at("/tags/system_mode/value").asInt() == PRODUCING);
    }

    /** Asks again, as an operator would, while Kafka is restarting. */
    private void aStopStops() {
        Waiting.until(
                "a stop to be accepted",
                () -> unit.mode() != PRODUCING
                        || stack.http()
                                        .post(path("/commands"), Map.of("name", "stop"))
                                        .status()
                                == 202);
        Waiting.until("the flush", () -> unit.mode() == 8);
    }

    private void awaitProblem(String words) {
        stack.http().await("/api/v2/system", system -> problems(system).contains(words));
    }

    private void awaitHealthy() {
        stack.http()
                .await(
                        "/api/v2/system",
                        system -> system.path("status").asText().equals("healthy"));
    }

    private static String problems(JsonNode system) {
        return system.path("problems").toString();
    }

    private String path(String rest) {
        return "/api/v2/units/" + unit.id() + rest;
    }
}
