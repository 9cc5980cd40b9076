package dev.permeate.systemtests.bus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.units.UnitLogic;
import dev.permeate.bus.units.UnitProcessor;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.systemtests.harness.OwnStack;
import dev.permeate.systemtests.harness.Stack;
import dev.permeate.systemtests.harness.Waiting;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shell of the orchestrator and the alarm service, against a real broker, with a logic that only counts. */
@OwnStack
class UnitProcessorTest {
    private static final String GROUP = "counter";
    private static final Clock CLOCK = Clock.tickMillis(ZoneOffset.UTC);

    @TempDir
    static Path folder;

    private static Stack stack;
    private static Kafka kafka;
    private static Publisher publisher;
    private static FleetSource fleet;

    /** Keeps the count in the operation's mode, and answers each command with the count and the time. */
    private static final class Counter implements UnitLogic<Integer, Operation> {
        @Override
        public Integer restore(Unit unit, Operation stored, Instant now) {
            return stored == null ? 0 : stored.mode();
        }

        @Override
        public Transition<Integer> onMessage(
                Unit unit, Integer count, Topic<?> topic, UnitMessage message, Instant now) {
            Command command = (Command) message;
            if (command.name().equals("throw")) {
                throw new IllegalStateException("a fault in the logic");
            }
            return new Transition<>(
                    count + 1,
                    true,
                    List.of(new CommandReply(
                            1, command.id(), unit.id(), now, null, String.valueOf(count + 1), null, null, null)));
        }

        @Override
        public Transition<Integer> onTick(Unit unit, Integer count, Instant now) {
            return Transition.quiet(count);
        }

        @Override
        public Operation store(Unit unit, Integer count, Instant now) {
            return operation(unit.id(), count);
        }
    }

    @BeforeAll
    static void startKafka() throws Exception {
        stack = Stack.builder().only().start();
        kafka = new Kafka(Map.of("bootstrap.servers", stack.topics().address()), "test", 4, null);
        kafka.awaitTopics();
        publisher = new Publisher(kafka, "test", CLOCK);
        fleet = new FleetSource(Files.writeString(
                folder.resolve("fleet.yaml"),
                Stream.of("crash", "garbage", "stray", "a", "b", "c", "d", "e", "f")
                        .map(id -> "  - {id: %s, host: %s.example}\n".formatted(id, id))
                        .collect(Collectors.joining("", "units:\n", ""))));
    }

    @AfterAll
    static void stopKafka() {
        publisher.close();
        stack.close();
    }

    private static UnitProcessor<Integer, Operation> replica() {
        UnitProcessor<Integer, Operation> processor = new UnitProcessor<>(
                        new UnitProcessor.Plan<>(
                                GROUP, Topic.OPERATIONS, List.of(Topic.COMMANDS), Duration.ofMillis(50)),
                        new Counter(),
                        kafka,
                        publisher,
                        fleet,
                        CLOCK)
                .start();
        Waiting.until("the replica to join", processor::ready);
        return processor;
    }

    private static Operation operation(String unit, int count) {
        return new Operation(
                1, unit, CLOCK.instant(), count, null, null, null, List.of(), List.of(), false, false, null);
    }

    private static String send(String unit, String name) {
        String id = UUID.randomUUID().toString();
        stack.topics().send(new Command(1, id, unit, CLOCK.instant(), CLOCK.instant(), "test", name, null));
        return id;
    }

    private static CommandReply count(String unit) {
        String id = send(unit, "count");
        return stack.topics()
                .tap(Topic.COMMAND_REPLIES, unit)
                .await(reply -> reply.id().equals(id));
    }

    @Test
    void afterACrashBeforeTheCommitNoInputCountsTwiceAndTheLastOutputIsSentAgainUnchanged() throws Exception {
        UnitProcessor<Integer, Operation> first = replica();
        count("crash");
        CommandReply last = count("crash");
        first.close();
        int partition = Kafka.partitionOf("crash", kafka.awaitTopics());
        try (Admin admin = stack.topics().admin()) {
            admin.alterConsumerGroupOffsets(
                            GROUP,
                            Map.of(
                                    new TopicPartition(Topic.COMMANDS.name(), partition),
                                    new OffsetAndMetadata(0),
                                    new TopicPartition(Topic.OPERATIONS.name(), partition),
                                    new OffsetAndMetadata(0)))
                    .all()
                    .get();
        }

        try (UnitProcessor<Integer, Operation> second = replica()) {
            assertThat(count("crash").reason()).isEqualTo("3");
            assertThat(second.states()).isNotEmpty();
        }

        assertThat(stack.topics().tap(Topic.COMMAND_REPLIES, "crash").all())
                .filteredOn(reply -> reply.id().equals(last.id()))
                .containsExactly(last, last);
    }

    @Test
    void garbageAndFaultsBecomeDeadLettersAndTheNextRecordIsProcessed() {
        try (UnitProcessor<Integer, Operation> processor = replica()) {
            stack.topics().sendRaw(Topic.COMMANDS.name(), "garbage", "{\"unit\":".getBytes(StandardCharsets.UTF_8));
            stack.topics().sendRaw(Topic.COMMANDS.name(), "garbage", null);
            send("garbage", "throw");

            assertThat(count("garbage").reason()).isEqualTo("1");
            stack.topics()
                    .tap(Topic.DEAD_LETTERS, "garbage")
                    .await(letter -> letter.reason().contains("a fault in the logic"));
            assertThat(stack.topics().tap(Topic.DEAD_LETTERS, "garbage").all()).hasSize(3);
            assertThat(processor.ready()).isTrue();
        }
    }

    @Test
    void aStateWrittenBySomeoneElseNeverStands() {
        try (UnitProcessor<Integer, Operation> processor = replica()) {
            count("stray");
            stack.topics().send(operation("stray", 99));
            Waiting.until(
                    "the true state to be written again",
                    () -> stack.topics().tap(Topic.OPERATIONS, "stray").all().stream()
                            .map(Operation::mode)
                            .toList()
                            .equals(List.of(1, 99, 1)));
            assertThat(processor.ready()).isTrue();
        }
        stack.topics().send(operation("stray", 99));
        stack.topics().sendRaw(Topic.OPERATIONS.name(), "stray", new byte[] {1});

        try (UnitProcessor<Integer, Operation> successor = replica()) {
            assertThat(count("stray").reason()).isEqualTo("2");
            assertThat(successor.ready()).isTrue();
        }
    }

    @Test
    void unitsMoveBetweenReplicasWithTheirState() {
        List<String> units = List.of("a", "b", "c", "d", "e", "f");
        UnitProcessor<Integer, Operation> first = replica();
        assertThat(units).extracting(unit -> count(unit).reason()).containsOnly("1");

        try (UnitProcessor<Integer, Operation> second = replica()) {
            assertThat(units).extracting(unit -> count(unit).reason()).containsOnly("2");
            assertThat(second.states())
                    .isNotEmpty()
                    .hasSizeLessThan(fleet.current().units().size());
            first.close();
            assertThat(units).extracting(unit -> count(unit).reason()).containsOnly("3");
        }
    }
}
