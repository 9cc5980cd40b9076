package dev.permeate.poller.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.poller.MovableClock;
import dev.permeate.poller.spool.LostRecords;
import dev.permeate.poller.spool.OutgoingRecord;
import dev.permeate.poller.spool.Spool;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kafka that is slow or away, moment by moment. */
class RecordRouterTest {
    @TempDir
    private Path folder;

    private final MovableClock clock = new MovableClock();
    private long nanos;
    private final LostRecords losses = new LostRecords(() -> nanos);
    private long freeBytes = Long.MAX_VALUE;
    private @Nullable MockProducer<String, byte[]> kafka;
    private Spool spool;
    private RecordRouter router;

    /** Starts a process on whatever is in the folder; one before it is thereby killed. */
    @BeforeEach
    void start() throws IOException {
        kafka = null;
        spool = new Spool(folder, 1L << 30, () -> freeBytes, losses);
        ProducerSource producers = new ProducerSource() {
            @Override
            public @Nullable Producer<String, byte[]> producer() {
                return kafka;
            }

            @Override
            public void reset() {
                kafka = null;
            }
        };
        router = new RecordRouter(producers, spool, losses, clock, () -> nanos);
    }

    private MockProducer<String, byte[]> connect(boolean acknowledging) {
        kafka = new MockProducer<>(acknowledging, null, new StringSerializer(), new ByteArraySerializer());
        return kafka;
    }

    private void scan(String name, int ageSeconds) {
        router.add(new OutgoingRecord(
                OutgoingRecord.Kind.SNAPSHOT, name, clock.millis() - ageSeconds * 1000L, new byte[1000]));
        router.round();
    }

    private void pass(Duration time) {
        nanos += time.toNanos();
        router.round();
    }

    private static List<String> sent(MockProducer<String, byte[]> producer) {
        return producer.history().stream()
                .map(record -> record.topic().replace("permeate.", "") + " " + record.key())
                .toList();
    }

    @Test
    void whileKafkaKeepsUpTheDiskIsNotTouched() {
        MockProducer<String, byte[]> producer = connect(true);

        scan("1", 0);
        pass(Duration.ofSeconds(10));

        assertThat(sent(producer)).containsExactly("snapshots 1");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void afterAnOutageAndARestartTheLastMinuteGoesFirstThenLiveThenTheRest() throws IOException {
        scan("oldest", 120);
        router.add(new OutgoingRecord(OutgoingRecord.Kind.EVENT, "link", clock.millis() - 100_000, new byte[1]));
        scan("old", 90);
        scan("recent", 5);
        start();
        scan("newer", 1);

        MockProducer<String, byte[]> producer = connect(true);
        scan("live", 0);

        assertThat(sent(producer))
                .containsExactly(
                        "snapshots recent",
                        "snapshots newer",
                        "snapshots live",
                        "backfill oldest",
                        "events link",
                        "backfill old");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void whatWasSpooledBeforeTheClockWasSetBackIsBackfill() {
        scan("before", 0);
        clock.move(Duration.ofMinutes(-10));
        scan("after", 0);

        MockProducer<String, byte[]> producer = connect(true);
        scan("live", 0);

        assertThat(sent(producer)).containsExactly("snapshots after", "snapshots live", "backfill before");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void scansStayLiveAndInOrderWhenTheProducerIsReplaced() {
        connect(false);
        scan("1", 0);
        kafka = null;
        scan("2", 0);

        MockProducer<String, byte[]> producer = connect(true);
        scan("3", 0);

        assertThat(sent(producer)).containsExactly("snapshots 1", "snapshots 2", "snapshots 3");
    }

    @Test
    void liveDataOvertakesALongBacklog() {
        IntStream.range(0, 3000).forEach(n -> scan("old-" + n, 3600));
        MockProducer<String, byte[]> producer = connect(false);
        router.round();

        scan("live", 0);
        while (producer.completeNext()) {
            router.round();
        }

        assertThat(sent(producer)).hasSize(3001).doesNotHaveDuplicates();
        assertThat(sent(producer).indexOf("snapshots live")).isBetween(0, 600);
        assertThat(spool.bytes()).isZero();
    }

    @Test
    void whatAFrozenKafkaHasNotAcknowledgedSurvivesAKill() throws IOException {
        connect(false);
        scan("1", 0);
        pass(Duration.ofMillis(200));

        start();
        MockProducer<String, byte[]> producer = connect(true);
        router.round();

        assertThat(sent(producer)).containsExactly("snapshots 1");
    }

    @Test
    void aSlowAcknowledgementIsNoReasonToSendTwice() {
        MockProducer<String, byte[]> producer = connect(false);
        scan("1", 0);
        pass(Duration.ofSeconds(2));

        producer.completeNext();
        pass(Duration.ofSeconds(10));

        assertThat(sent(producer)).containsExactly("snapshots 1");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void afterALongSilenceOnlyTheUnacknowledgedAreSentAgainInOrder() {
        MockProducer<String, byte[]> frozen = connect(false);
        scan("1", 0);
        scan("2", 0);
        pass(Duration.ofSeconds(1));
        frozen.completeNext();
        pass(Duration.ofSeconds(5));
        assertThat(kafka).isNull();
        scan("3", 0);

        MockProducer<String, byte[]> producer = connect(true);
        router.round();

        assertThat(sent(producer)).containsExactly("snapshots 2", "snapshots 3");
    }

    @Test
    void aFailedSendIsRepeatedButARecordThatIsTooLargeHoldsNothingUp() {
        MockProducer<String, byte[]> failing = connect(false);
        scan("huge", 0);
        scan("1", 0);
        scan("2", 0);
        failing.errorNext(new RecordTooLargeException());
        failing.errorNext(new NotEnoughReplicasException());
        router.round();

        MockProducer<String, byte[]> producer = connect(true);
        router.round();

        assertThat(sent(producer)).containsExactly("snapshots 1", "snapshots 2");
        assertThat(losses.count(LostRecords.Cause.REJECTED)).isOne();
    }

    @Test
    void aFullDiskIsReportedAndCostsNeitherTheSpoolNorWhatMemoryCanHold() {
        scan("1", 0);
        freeBytes = 0;
        scan("2", 0);
        assertThat(spool.problems()).singleElement().asString().contains("the disk is full");

        MockProducer<String, byte[]> producer = connect(true);
        scan("3", 0);

        assertThat(sent(producer)).containsExactly("snapshots 1", "snapshots 2", "snapshots 3");
        assertThat(spool.problems()).isEmpty();
    }

    @Test
    void withNeitherKafkaNorDiskMemoryIsBoundedAndTheLossIsCounted() {
        freeBytes = 0;
        IntStream.range(0, 10_000).forEach(n -> scan("scan-" + n, 0));
        MockProducer<String, byte[]> producer = connect(true);
        router.round();

        assertThat(losses.count(LostRecords.Cause.NO_ROOM))
                .isPositive()
                .isEqualTo(10_000 - sent(producer).size());
        assertThat(sent(producer)).endsWith("snapshots scan-9999");
    }

    @Test
    void shutdownLeavesTheUnacknowledgedOnDisk() throws IOException {
        connect(false);
        scan("1", 0);

        router.close();
        start();
        MockProducer<String, byte[]> producer = connect(true);
        router.round();

        assertThat(sent(producer)).containsExactly("snapshots 1");
    }
}
