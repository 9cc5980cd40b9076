package dev.permeate.launcher.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.apache.kafka.common.record.internal.RecordBatch;

/** A segment's offset index and time index. Kafka builds both anew if the first is missing, but trusts any that is there. */
final class Indexes {
    /**
     * The bytes of an entry in the offset index: an offset, counted from the segment's first, and a position in the
     * file.
     */
    private static final int OFFSET_ENTRY = 8;

    /** The bytes of an entry in the time index: a time, and an offset counted from the segment's first. */
    private static final int TIME_ENTRY = 12;

    private final LogSegment segment;
    private final Path offsetFile;
    private final Path timeFile;

    Indexes(LogSegment segment) {
        this.segment = segment;
        String name = segment.file().getFileName().toString();
        this.offsetFile = segment.file().resolveSibling(name.replace(".log", ".index"));
        this.timeFile = segment.file().resolveSibling(name.replace(".log", ".timeindex"));
    }

    /**
     * Checks the entries for that many bytes at the segment's end, and one more.
     *
     * @param open Kafka was killed while it wrote to them, so they end in unused zeros
     * @return where the earliest of those entries points; empty if an index is damaged
     */
    OptionalInt check(long lastBytes, boolean open) throws IOException {
        ByteBuffer offsets = read(offsetFile);
        if (offsets.limit() % OFFSET_ENTRY != 0) {
            return OptionalInt.empty();
        }
        int at = offsets.limit() - OFFSET_ENTRY;
        while (open && at >= 0 && offsets.getLong(at) == 0) {
            at -= OFFSET_ENTRY;
        }
        long base = LogSegment.baseOffset(segment.file());
        int start = segment.size();
        long laterOffset = Long.MAX_VALUE;
        int checked = 0;
        for (; at >= 0 && segment.size() - start <= lastBytes; at -= OFFSET_ENTRY) {
            long offset = base + offsets.getInt(at);
            int position = offsets.getInt(at + Integer.BYTES);
            RecordBatch batch = segment.batchAt(position);
            if (batch == null
                    || position == 0
                    || position >= start
                    || batch.baseOffset() > offset
                    || offset >= laterOffset) {
                return OptionalInt.empty();
            }
            start = position;
            laterOffset = offset;
            checked++;
        }
        return open || timesRise(checked + 2) ? OptionalInt.of(at < 0 ? 0 : start) : OptionalInt.empty();
    }

    void delete() throws IOException {
        Files.deleteIfExists(offsetFile);
        Files.deleteIfExists(timeFile);
    }

    /** The last entry dates the whole segment, so a zeroed one would have it deleted as expired. */
    private boolean timesRise(int lastEntries) throws IOException {
        ByteBuffer times = read(timeFile);
        if (times.limit() % TIME_ENTRY != 0) {
            return false;
        }
        long earlierTime = 0;
        int earlierOffset = 0;
        for (int at = Math.max(0, times.limit() - lastEntries * TIME_ENTRY); at < times.limit(); at += TIME_ENTRY) {
            if (times.getLong(at) <= earlierTime || times.getInt(at + Long.BYTES) < earlierOffset) {
                return false;
            }
            earlierTime = times.getLong(at);
            earlierOffset = times.getInt(at + Long.BYTES);
        }
        return true;
    }

    /** Not mapped: an open index is a sparse file, and on a full tmpfs even reading a mapped hole fails. */
    private static ByteBuffer read(Path file) throws IOException {
        return ByteBuffer.wrap(Files.exists(file) ? Files.readAllBytes(file) : new byte[0]);
    }
}
