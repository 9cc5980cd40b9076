package dev.permeate.launcher.kafka;

import dev.permeate.contracts.message.Json;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.KafkaStorageException;
import org.apache.kafka.storage.internals.checkpoint.LeaderEpochCheckpointFile;
import org.apache.kafka.storage.internals.checkpoint.OffsetCheckpointFile;
import org.apache.kafka.storage.internals.log.LogDirFailureChannel;

/**
 * Mends Kafka's folder before the broker opens it. After an orderly stop Kafka checks nothing, and consumers hang on a
 * damaged record for ever. Its own recovery is the last resort, since that drops all that follows the damage.
 */
final class LogRepair {
    /**
     * This much of each partition is checked in full, which covers all of every partition that control needs. Beyond
     * it, only the end of each file is checked.
     */
    private static final long READ_IN_WHOLE = 32L << 20;

    private static final String CLEAN_SHUTDOWN = ".kafka_cleanshutdown";
    private static final String RECOVERY_POINTS = "recovery-point-offset-checkpoint";
    private static final String HIGH_WATERMARKS = "replication-offset-checkpoint";
    private static final String TOPIC_ID_FILE = "partition.metadata";
    private static final Pattern TOPIC_ID = Pattern.compile("version: 0\ntopic_id: [\\w-]{22}\\s*");

    private final Path folder;
    private final long readInWhole;
    private final List<String> mended = new ArrayList<>();
    private final LogDirFailureChannel unheard = new LogDirFailureChannel(1);

    LogRepair(Path folder) {
        this(folder, READ_IN_WHOLE);
    }

    LogRepair(Path folder, long readInWhole) {
        this.folder = folder;
        this.readInWhole = readInWhole;
    }

    /** @return what was mended, a phrase each */
    List<String> run() throws IOException {
        try (FileChannel lock =
                FileChannel.open(folder.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            boolean aBrokerIsRunning = lock.tryLock() == null;
            if (!aBrokerIsRunning) {
                mendOrLeaveToKafka();
            }
        }
        return mended;
    }

    private void mendOrLeaveToKafka() throws IOException {
        try {
            mend();
        } catch (IOException e) {
            Files.deleteIfExists(folder.resolve(CLEAN_SHUTDOWN));
            Files.deleteIfExists(folder.resolve(RECOVERY_POINTS));
            mended.add("Kafka checks every file itself, since " + CommandException.reason(e));
        }
    }

    private void mend() throws IOException {
        Map<String, Long> ends = offsets(RECOVERY_POINTS);
        offsets(HIGH_WATERMARKS).forEach((partition, end) -> ends.merge(partition, end, Math::max));
        offsets("log-start-offset-checkpoint");
        offsets("cleaner-offset-checkpoint");
        for (Path partition : list(folder, ".+-\\d+")) {
            String name = partition.getFileName().toString();
            mendEpochs(partition);
            mendTopicId(partition);
            List<Path> segments = list(partition, "\\d{20}\\.log");
            if (name.equals(MetadataLog.PARTITION)) {
                for (Path file : segments) {
                    MetadataLog.mend(new LogSegment(file)).ifPresent(outcome -> note(file, outcome));
                }
                mendQuorumState(partition.resolve("quorum-state"));
            } else {
                mendSegments(segments, ends.getOrDefault(name, 0L));
            }
        }
    }

    private void mendSegments(List<Path> files, long knownEnd) throws IOException {
        boolean killed = !Files.exists(folder.resolve(CLEAN_SHUTDOWN));
        long budget = readInWhole;
        for (int i = files.size() - 1; i >= 0; i--) {
            boolean newest = i == files.size() - 1;
            long end = newest ? knownEnd : LogSegment.baseOffset(files.get(i + 1));
            LogSegment segment = new LogSegment(files.get(i));
            Indexes indexes = new Indexes(segment);
            OptionalInt start = indexes.check(budget, newest && killed);
            List<LogSegment.Hole> holes = segment.holes(start.orElse(0), end, newest);
            budget = Math.max(0, budget - segment.size());
            if (!holes.isEmpty()) {
                indexes.delete();
                segment.patch(holes, LogSegment::emptyBatch);
                long lost = holes.stream()
                        .mapToLong(hole -> hole.endOffset() - hole.firstOffset())
                        .sum();
                note(segment.file(), "lost up to " + lost + (lost == 1 ? " record" : " records"));
            } else if (start.isEmpty()) {
                indexes.delete();
                note(segment.file(), "gets new indexes");
            }
        }
    }

    /** Reads a checkpoint, by partition, or removes it: Kafka does without one, but stops at one that it cannot read. */
    private Map<String, Long> offsets(String name) throws IOException {
        Path file = folder.resolve(name);
        Map<String, Long> offsets = new HashMap<>();
        try {
            new OffsetCheckpointFile(file.toFile(), unheard)
                    .read()
                    .forEach((partition, offset) -> offsets.put(partition.toString(), offset));
        } catch (KafkaStorageException | IllegalArgumentException damaged) {
            discard(file);
        }
        return offsets;
    }

    private void mendEpochs(Path partition) throws IOException {
        Path file = LeaderEpochCheckpointFile.newFile(partition.toFile()).toPath();
        try {
            new LeaderEpochCheckpointFile(file.toFile(), unheard).read();
        } catch (KafkaStorageException | IllegalArgumentException damaged) {
            discard(file);
        }
    }

    /** Kafka would set aside a partition that does not name its topic. The topic's other partitions have the same file. */
    private void mendTopicId(Path partition) throws IOException {
        Path file = partition.resolve(TOPIC_ID_FILE);
        if (TOPIC_ID.matcher(text(file)).matches()) {
            return;
        }
        String topic = partition.getFileName().toString().replaceFirst("\\d+$", "");
        for (Path sibling : list(folder, Pattern.quote(topic) + "\\d+")) {
            String id = text(sibling.resolve(TOPIC_ID_FILE));
            if (TOPIC_ID.matcher(id).matches()) {
                Files.writeString(file, id);
                note(file, "is made anew");
                return;
            }
        }
        discard(file);
    }

    private void mendQuorumState(Path file) throws IOException {
        boolean sound;
        try {
            sound = Json.MAPPER.readTree(text(file)).has("data_version");
        } catch (IOException damaged) {
            sound = false;
        }
        if (!sound) {
            discard(file);
        }
    }

    private void discard(Path file) throws IOException {
        if (Files.deleteIfExists(file)) {
            note(file, "is made anew");
        }
    }

    private void note(Path file, String outcome) {
        mended.add(folder.relativize(file) + " " + outcome);
    }

    private static String text(Path file) throws IOException {
        return Files.exists(file) ? Files.readString(file, StandardCharsets.ISO_8859_1) : "";
    }

    private static List<Path> list(Path parent, String pattern) throws IOException {
        Pattern name = Pattern.compile(pattern);
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(
                parent, entry -> name.matcher(entry.getFileName().toString()).matches())) {
            entries.forEach(found::add);
        }
        found.sort(null);
        return found;
    }
}
