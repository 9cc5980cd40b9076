package dev.permeate.launcher.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.SimpleRecord;

/**
 * The controller's own log, which lists the topics. Kafka cuts it off at the first damage, which for a torn end is right.
 * Nearly all of it is records that say nothing, written twice a second, so damage elsewhere can mostly be undone.
 */
final class MetadataLog {
    static final String PARTITION = "__cluster_metadata-0";

    /** A NoOpRecord: the frame's version, the record's type and version, and no tagged fields. */
    private static final byte[] NO_OP = {1, 20, 0, 0};

    private MetadataLog() {}

    /** @return what became of the damage, if there is any but at the end */
    static Optional<String> mend(LogSegment segment) throws IOException {
        List<LogSegment.Hole> holes = segment.holes(0, 0, true).stream()
                .filter(hole -> hole.to() < segment.size())
                .toList();
        if (holes.isEmpty()) {
            return Optional.empty();
        }
        // No other record is as short.
        int each = noOp(0, 0).remaining();
        if (holes.stream()
                .anyMatch(hole -> hole.to() - hole.from() != (hole.endOffset() - hole.firstOffset()) * each)) {
            return Optional.of("is cut off at the damage, so topics may start empty (if Permeate does not become ready,"
                    + " stop it and move the folder kafka away)");
        }
        new Indexes(segment).delete();
        segment.patch(holes, hole -> {
            int epoch = Objects.requireNonNull(segment.batchAt(hole.to())).partitionLeaderEpoch();
            ByteBuffer batches = ByteBuffer.allocate(hole.to() - hole.from());
            for (long offset = hole.firstOffset(); offset < hole.endOffset(); offset++) {
                batches.put(noOp(offset, epoch));
            }
            return batches.flip();
        });
        return Optional.of("lost nothing");
    }

    static ByteBuffer noOp(long offset, int epoch) {
        return MemoryRecords.withRecords(offset, Compression.NONE, epoch, new SimpleRecord(NO_OP))
                .buffer();
    }
}
