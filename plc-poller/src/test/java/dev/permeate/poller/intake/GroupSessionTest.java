package dev.permeate.poller.intake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.PlcReply.Outcome;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Topic;
import dev.permeate.poller.Rig;
import dev.permeate.poller.control.RequestExecutor;
import dev.permeate.poller.outbox.MessageSink;
import dev.permeate.simulator.Area;
import dev.permeate.simulator.RegisterBank;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Orders of events that a real broker cannot be made to produce on demand. */
class GroupSessionTest {
    private static final TopicPartition PARTITION = new TopicPartition(Topic.PLC_REQUESTS.name(), 0);

    @TempDir
    private Path folder;

    private final Rig rig = new Rig();
    private final RegisterBank plc = rig.plc("a");
    private final Fleet fleet = new Fleet(Map.of("a", Rig.unit(plc, Rig.PATIENT)), "a", List.of());
    private final RequestMemory memory = new RequestMemory(3, rig.clock);
    private final List<Long> committedAtEachWrite = new CopyOnWriteArrayList<>();
    private volatile long committed;
    private boolean commitsFail;
    private AssignedUnits units;
    private RequestExecutor executor;
    private GroupSession session;

    private final MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest") {
        @Override
        public synchronized void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets, Duration timeout) {
            if (commitsFail) {
                throw new TimeoutException("Kafka is away");
            }
            committed = offsets.get(PARTITION).offset();
        }

        @Override
        public synchronized Map<TopicPartition, OffsetAndMetadata> committed(
                Set<TopicPartition> partitions, Duration timeout) {
            return committed < 0 ? Map.of() : Map.of(PARTITION, new OffsetAndMetadata(committed));
        }
    };

    @BeforeEach
    void start() throws IOException {
        plc.onWrite(write -> committedAtEachWrite.add(committed));
        MessageSink sink = message -> {
            if (message instanceof PlcReply reply) {
                memory.remember(reply);
            }
            rig.send(message);
        };
        units = new AssignedUnits("default", folder.resolve("share.json"), () -> fleet, rig.scanners);
        executor = new RequestExecutor(
                folder, rig.endpoints, rig.scanners, units::mayWrite, sink, rig.clock, new SimpleMeterRegistry());
        session = new GroupSession(
                consumer,
                1,
                units,
                new RequestDispatcher(units, memory, executor, null, sink),
                () -> false,
                (record, why) -> {},
                rig.clock);
    }

    @AfterEach
    void stop() throws InterruptedException {
        executor.shutDown(Rig.PATIENT);
        rig.close();
    }

    private void gain(long commit, long end) {
        committed = commit;
        consumer.assign(List.of(PARTITION));
        consumer.updateBeginningOffsets(Map.of(PARTITION, 0L));
        consumer.updateEndOffsets(Map.of(PARTITION, end));
        session.onPartitionsAssigned(List.of(PARTITION));
    }

    private void deliver(long offset, PlcRequest request) {
        consumer.addRecord(new ConsumerRecord<>(
                PARTITION.topic(),
                0,
                offset,
                rig.clock.millis(),
                TimestampType.CREATE_TIME,
                0,
                0,
                "a",
                Json.write(request),
                new RecordHeaders(),
                Optional.empty()));
        session.poll();
    }

    private PlcRequest write(int value) {
        return rig.request("a", new PlcAction.WriteRegister(500, value));
    }

    @Test
    void aWriteWaitsForItsCommitAndAReleaseDoesNot() {
        gain(0, 0);
        commitsFail = true;
        plc.set(Area.HOLDING, Rig.COMMAND, 256);
        PlcRequest write = write(1);
        PlcRequest release = rig.request("a", new PlcAction.Release("left", "command", 0L));

        deliver(0, write);
        deliver(1, release);
        assertThat(rig.reply(release).released()).isTrue();
        commitsFail = false;
        session.poll();

        assertThat(rig.reply(write).outcome()).isEqualTo(Outcome.DONE);
        assertThat(Rig.written(plc)).containsExactly(0, 1);
        assertThat(committedAtEachWrite).containsExactly(0L, 2L);
    }

    @Test
    void aWriteThatWasNeverCommittedIsLeftToTheSuccessor() {
        gain(0, 0);
        commitsFail = true;
        deliver(0, write(1));

        session.onPartitionsLost(List.of(PARTITION));
        commitsFail = false;
        gain(1, 1);
        PlcRequest next = write(2);
        deliver(1, next);

        rig.reply(next);
        assertThat(Rig.written(plc)).containsExactly(2);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, -1})
    void aRepeatOfWhatWasThereBeforeIsUnknownEvenOnceExpired(long commit) {
        PlcRequest write = write(1);
        gain(commit, 1);
        deliver(0, write);

        deliver(1, write);
        rig.clock.move(Duration.ofHours(1));
        deliver(2, write);

        assertThat(rig.all(PlcReply.class))
                .extracting(PlcReply::outcome)
                .containsExactly(Outcome.UNKNOWN, Outcome.UNKNOWN);
        assertThat(plc.writes()).isEmpty();
    }

    @Test
    void aRequestFromBeforeTheRecordsThatAreReadAgainIsUnknown() {
        PlcRequest old = write(1);
        gain(GroupSession.LOOK_BACK + 5, GroupSession.LOOK_BACK + 5);
        deliver(5, write(2));

        deliver(GroupSession.LOOK_BACK + 5, old);

        assertThat(rig.reply(old).outcome()).isEqualTo(Outcome.UNKNOWN);
        assertThat(plc.writes()).isEmpty();
    }

    @Test
    void aRepeatOfWhatMemoryHasHadToForgetIsUnknown() {
        gain(0, 0);
        List<PlcRequest> writes =
                IntStream.rangeClosed(1, 4).mapToObj(this::write).toList();
        for (int i = 0; i < writes.size(); i++) {
            deliver(i, writes.get(i));
            rig.reply(writes.get(i));
        }

        deliver(4, writes.get(0));

        assertThat(rig.all(PlcReply.class)).last().extracting(PlcReply::outcome).isEqualTo(Outcome.UNKNOWN);
        assertThat(Rig.written(plc)).containsExactly(1, 2, 3, 4);
    }

    @Test
    void losingThePartitionReleasesItsPulseAndForbidsWritesWhileScansGoOn() {
        gain(0, 0);
        PlcRequest pulse = rig.request("a", new PlcAction.Pulse("command", 256L, 0L, 600_000, null));
        deliver(0, pulse);
        Rig.until(() -> plc.writes().size() == 1);

        session.onPartitionsLost(List.of(PARTITION));

        assertThat(rig.reply(pulse).released()).isTrue();
        assertThat(units.mayWrite("a")).isFalse();
        rig.letScansPass("a", 2);
        session.onPartitionsAssigned(List.of());
        Rig.until(() -> plc.connections().current() == 0);
    }

    @Test
    void aShortPulseIsHeldToItsEndBeforeTheConsumerIsReplaced() throws InterruptedException {
        gain(0, 0);
        PlcRequest pulse = rig.request("a", new PlcAction.Pulse("command", 513L, 0L, 300, null));
        deliver(0, pulse);

        session.onOutdated();
        session.close();

        assertThat(rig.reply(pulse).outcome()).isEqualTo(Outcome.DONE);
        assertThat(Rig.written(plc)).containsExactly(513, 0);
    }

    @Test
    void aRestartWithoutKafkaScansTheRememberedShareAndWritesNothing() throws InterruptedException {
        gain(0, 0);
        try (Rig restarted = new Rig()) {
            AssignedUnits remembered =
                    new AssignedUnits("default", folder.resolve("share.json"), () -> fleet, restarted.scanners);

            remembered.resumeRemembered();

            restarted.letScansPass("a", 1);
            assertThat(remembered.mayWrite("a")).isFalse();
        }
    }
}
