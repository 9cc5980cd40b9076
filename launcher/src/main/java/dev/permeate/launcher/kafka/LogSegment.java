package dev.permeate.launcher.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.record.internal.Records;
import org.jspecify.annotations.Nullable;

/** One {@code .log} file of a partition: a row of record batches, each with its offsets and a checksum. */
final class LogSegment {
    /**
     * A stretch of the file that cannot be read, or is missing from its end.
     *
     * @param to the byte after it
     * @param endOffset the offset after the last that it may have held
     */
    record Hole(int from, int to, long firstOffset, long endOffset) {}

    private final Path file;
    private final ByteBuffer bytes;

    LogSegment(Path file) throws IOException {
        this.file = file;
        this.bytes = map(file);
    }

    /** The file's name is its first offset. */
    static long baseOffset(Path file) {
        return Long.parseLong(file.getFileName().toString().replace(".log", ""));
    }

    static ByteBuffer map(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
        }
    }

    Path file() {
        return file;
    }

    int size() {
        return bytes.limit();
    }

    /** Null unless a whole batch with a right checksum begins there. */
    @Nullable
    RecordBatch batchAt(int position) {
        if (position < 0
                || size() - position < DefaultRecordBatch.RECORD_BATCH_OVERHEAD
                || bytes.get(position + Records.MAGIC_OFFSET) != RecordBatch.MAGIC_VALUE_V2) {
            return null;
        }
        long length = (long) bytes.getInt(position + Records.SIZE_OFFSET) + Records.LOG_OVERHEAD;
        if (length < DefaultRecordBatch.RECORD_BATCH_OVERHEAD || length > size() - position) {
            return null;
        }
        RecordBatch batch = MemoryRecords.readableRecords(bytes.slice(position, (int) length))
                .firstBatch();
        return batch.isValid() ? batch : null;
    }

    /**
     * @param start where a batch begins
     * @param knownEnd the offset at which the next segment begins; for the newest, one that it is known to have reached
     */
    List<Hole> holes(int start, long knownEnd, boolean newest) {
        List<Hole> holes = new ArrayList<>();
        long base = baseOffset(file);
        long limit = newest ? base + Integer.MAX_VALUE : knownEnd;
        RecordBatch first = start > 0 ? batchAt(start) : null;
        long next = first == null ? base : Math.max(base, first.baseOffset());
        int soundUntil = start;
        int position = start;
        while (position < size()) {
            RecordBatch batch = batchAt(position);
            // The checksum does not cover the offset.
            if (batch == null
                    || batch.baseOffset() < next
                    || batch.baseOffset() >= limit
                    || (position == soundUntil && isNumberedTooHigh(batch, position, next, knownEnd))) {
                position++;
                continue;
            }
            if (position > soundUntil) {
                holes.add(new Hole(soundUntil, position, next, batch.baseOffset()));
            }
            next = batch.nextOffset();
            position += batch.sizeInBytes();
            soundUntil = position;
        }
        // Compaction may rightly leave an older segment ending before the next one begins.
        if (soundUntil < size() || (newest && next < knownEnd && knownEnd <= limit)) {
            holes.add(new Hole(soundUntil, size(), next, Math.min(limit, Math.max(knownEnd, newest ? next + 1 : 0))));
        }
        return holes;
    }

    /** Whether the batch skips offsets, as after compaction, though what follows it goes on as if it had not. */
    private boolean isNumberedTooHigh(RecordBatch batch, int position, long expected, long knownEnd) {
        long skipped = batch.baseOffset() - expected;
        if (skipped == 0) {
            return false;
        }
        int after = position + batch.sizeInBytes();
        RecordBatch following = batchAt(after);
        long goesOnAt = following != null ? following.baseOffset() : after == size() ? knownEnd : Long.MAX_VALUE;
        return goesOnAt < batch.nextOffset() && goesOnAt >= batch.nextOffset() - skipped;
    }

    /** Puts other batches in the place of each hole. */
    void patch(List<Hole> holes, Function<Hole, ByteBuffer> filler) throws IOException {
        Hole first = holes.get(0);
        if (first.to() == size()) {
            // In place, since a full disk tears a file's end and leaves no room for a copy.
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                write(channel.truncate(first.from()).position(first.from()), filler.apply(first));
                channel.force(true);
            }
            return;
        }
        // Kafka removes a file of this name, should a crash leave it behind.
        Path draft = file.resolveSibling(file.getFileName() + ".deleted");
        Files.deleteIfExists(draft);
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            int position = 0;
            for (Hole hole : holes) {
                write(channel, bytes.slice(position, hole.from() - position));
                write(channel, filler.apply(hole));
                position = hole.to();
            }
            write(channel, bytes.slice(position, size() - position));
            channel.force(true);
        }
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    /**
     * What compaction leaves of deleted records. With it the lost offsets are never given out again: a consumer that had
     * passed them would skip the new records, or start again from the oldest.
     */
    static ByteBuffer emptyBatch(Hole hole) {
        ByteBuffer batch = ByteBuffer.allocate(DefaultRecordBatch.RECORD_BATCH_OVERHEAD);
        if (hole.endOffset() > hole.firstOffset()) {
            DefaultRecordBatch.writeEmptyHeader(
                    batch,
                    RecordBatch.MAGIC_VALUE_V2,
                    RecordBatch.NO_PRODUCER_ID,
                    RecordBatch.NO_PRODUCER_EPOCH,
                    RecordBatch.NO_SEQUENCE,
                    hole.firstOffset(),
                    hole.endOffset() - 1,
                    RecordBatch.NO_PARTITION_LEADER_EPOCH,
                    TimestampType.CREATE_TIME,
                    RecordBatch.NO_TIMESTAMP,
                    false,
                    false);
        }
        return batch.flip();
    }

    private static void write(FileChannel channel, ByteBuffer content) throws IOException {
        while (content.hasRemaining()) {
            channel.write(content);
        }
    }
}
