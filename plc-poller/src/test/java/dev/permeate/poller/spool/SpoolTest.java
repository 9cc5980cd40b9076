package dev.permeate.poller.spool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    private static final long ROOMY = 1L << 30;

    @TempDir
    private Path folder;

    private final LostRecords losses = new LostRecords(System::nanoTime);

    private Spool open(long limit) throws IOException {
        return new Spool(folder, limit, () -> ROOMY, losses);
    }

    private static OutgoingRecord record(long millis) {
        return new OutgoingRecord(
                OutgoingRecord.Kind.SNAPSHOT, "a", millis, "x".repeat(80).getBytes(StandardCharsets.UTF_8));
    }

    private Path fileOf(int records) throws IOException {
        try (Spool spool = open(ROOMY)) {
            IntStream.range(0, records).forEach(n -> spool.append(record(n), false));
        }
        return folder.resolve("0000000000000000.spool");
    }

    private static List<Long> drain(Spool spool) {
        List<Long> times = new ArrayList<>();
        for (List<SpooledRecord> batch = spool.takeBacklog(); !batch.isEmpty(); batch = spool.takeBacklog()) {
            batch.forEach(spooled -> times.add(spooled.record().millis()));
            batch.forEach(spool::delivered);
        }
        return times;
    }

    @Test
    void recordsSurviveARestartInOrderAndLeaveNothingOnceDelivered() throws IOException {
        fileOf(3);
        Spool spool = open(ROOMY);
        spool.append(record(3), false);

        assertThat(drain(spool)).containsExactly(0L, 1L, 2L, 3L);
        assertThat(spool.bytes()).isZero();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aTornLastRecordLosesNothingElseAndIsReported() throws IOException {
        Path file = fileOf(3);
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 10));
        Spool spool = open(ROOMY);
        spool.append(record(3), false);

        assertThat(drain(spool)).containsExactly(0L, 1L, 3L);
        assertThat(losses.problems()).singleElement().asString().contains("Torn", "(1 so far)");
    }

    @Test
    void aCutAtAnyByteKeepsEveryWholeRecord() throws IOException {
        byte[] whole = Files.readAllBytes(fileOf(3));
        int record = (whole.length - SpoolFormat.HEADER_BYTES) / 3;

        for (int length = 0; length <= whole.length; length++) {
            assertThat(SpoolFormat.decode(Arrays.copyOf(whole, length)).records())
                    .hasSize(Math.max(0, length - SpoolFormat.HEADER_BYTES) / record);
        }
    }

    @Test
    void damageToAnyByteCostsItsOwnRecordOnly() throws IOException {
        byte[] whole = Files.readAllBytes(fileOf(3));
        Random random = new Random(1);

        for (int at = SpoolFormat.HEADER_BYTES; at < whole.length; at++) {
            byte[] damaged = whole.clone();
            damaged[at] ^= (byte) (1 + random.nextInt(255));
            SpoolFormat.Contents contents = SpoolFormat.decode(damaged);
            assertThat(contents.records()).hasSize(2);
            assertThat(contents.damaged()).isOne();
        }
    }

    @Test
    void atItsLimitTheOldestGoAndAreCounted() throws IOException {
        Spool spool = open(16_384);
        IntStream.range(0, 1000).forEach(n -> spool.append(record(n), false));

        assertThat(spool.bytes()).isBetween(14_000L, 16_384L);
        long dropped = losses.count(LostRecords.Cause.LIMIT);
        assertThat(drain(spool))
                .isEqualTo(LongStream.range(dropped, 1000).boxed().toList());
    }

    @Test
    void aFileOfALaterFormatIsLeftAloneAndReported() throws IOException {
        Path file = fileOf(1);
        Files.write(file, ByteBuffer.wrap(Files.readAllBytes(file)).putInt(4, 2).array());
        Spool spool = open(ROOMY);

        assertThat(drain(spool)).isEmpty();
        assertThat(file).exists();
        assertThat(spool.problems()).singleElement().asString().contains("another version");
    }

    /** Never regenerate the fixture: it stands for the spools that are on boats now. */
    @Test
    void aSpoolOfTheFirstReleaseStillOpens() throws IOException, UnreadableMessageException {
        try (InputStream fixture = SpoolTest.class.getResourceAsStream("/spool-v1/0000000000000007.spool")) {
            Files.copy(fixture, folder.resolve("0000000000000007.spool"));
        }

        List<OutgoingRecord> records =
                open(ROOMY).takeBacklog().stream().map(SpooledRecord::record).toList();

        assertThat(records)
                .extracting(OutgoingRecord::kind)
                .containsExactly(OutgoingRecord.Kind.SNAPSHOT, OutgoingRecord.Kind.EVENT);
        Snapshot snapshot = Topic.SNAPSHOTS.read(records.get(0).json());
        assertThat(snapshot.values()).containsEntry("system_mode", 7L);
        assertThat(snapshot.time().toEpochMilli()).isEqualTo(records.get(0).millis());
        assertThat(Topic.EVENTS.read(records.get(1).json()).unit())
                .isEqualTo(records.get(1).unit());
    }
}
