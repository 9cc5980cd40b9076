package dev.permeate.bus.revision;

import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.OptionalTopics;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Revision;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Follows a topic of revisions. They all lie in its first partition, which gives them one order. */
public final class RevisionLog implements AutoCloseable {
    /** How many revisions a publisher keeps for rolling back, and how much room they may take together. */
    public static final int MAX_KEPT = 100;

    private static final long MAX_KEPT_BYTES = 32 << 20;
    private static final Logger LOG = Logger.getLogger(RevisionLog.class);
    private static final Duration POLL = Duration.ofMillis(500);

    /** Long waits cost a boat's link less. Any position that does not exist means that the topic has been made anew. */
    private static final Map<String, Object> SETTINGS =
            Map.of("fetch.max.wait.ms", 8000, "auto.offset.reset", "none", "max.partition.fetch.bytes", 1 << 20);

    final Topic<Revision> topic;
    final Kafka kafka;
    final SavedRevision saved;

    private final int kept;
    private final ConsumerLoop loop;
    private RevisionIndex index;
    private long position;
    private volatile Runnable listener = () -> {};
    private volatile boolean caughtUp;
    private volatile boolean reading;
    private volatile List<String> problems = List.of();

    /**
     * @param file where the latest revision is saved; null for nowhere
     * @param kept how many to keep: 1 for a service that publishes none
     */
    public RevisionLog(Topic<Revision> topic, Kafka kafka, @Nullable Path file, int kept) {
        this.topic = topic;
        this.kafka = kafka;
        this.kept = kept;
        this.saved = new SavedRevision(file);
        this.index = new RevisionIndex(kept, MAX_KEPT_BYTES);
        this.loop =
                ConsumerLoop.inNoGroup(topic.name(), kafka, SETTINGS, (consumer, partitions) -> new Reading(consumer));
    }

    /** @param onChange runs on the log's thread after {@link #latest} has changed, and before a publisher hears of it */
    public void start(Runnable onChange) {
        listener = onChange;
        loop.start();
    }

    /** The saved one until the topic has been read. */
    public @Nullable Revision latest() {
        SavedRevision.Saved last = saved.get();
        return last == null ? null : last.revision();
    }

    /** 0 if there is none. */
    public long number() {
        Revision latest = latest();
        return latest == null ? 0 : latest.revision();
    }

    /** Whether it has read all that the topic held when it began, or has found that it may not read the topic. */
    public boolean caughtUp() {
        return caughtUp;
    }

    public boolean alive() {
        return loop.alive();
    }

    public List<String> problems() {
        return Stream.concat(problems.stream(), saved.problems().stream()).toList();
    }

    /** Each is parsed only when the stream gets to it. */
    public Stream<Revision> newestFirst() {
        return look(RevisionIndex::newestFirst).stream().flatMap(stored -> parse(stored).stream());
    }

    public Optional<Revision> find(long number) {
        return look(all -> all.find(number)).flatMap(this::parse);
    }

    public Optional<Revision> draft(String owner) {
        return look(all -> all.draft(Revision.draftKey(owner))).flatMap(this::parse);
    }

    boolean isReading() {
        return reading;
    }

    synchronized <T> T look(Function<RevisionIndex, T> question) {
        return question.apply(index);
    }

    /** Waits until the record at that offset has been read and acted on. */
    synchronized boolean awaitOffset(long offset, Duration patience) throws InterruptedException {
        long end = System.nanoTime() + patience.toNanos();
        while (position <= offset && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return position > offset;
    }

    private Optional<Revision> parse(RevisionIndex.Stored stored) {
        try {
            Revision revision = topic.read(stored.json());
            return Optional.of(revision)
                    .filter(read -> read.v() == Message.VERSION && read.key().equals(stored.key()));
        } catch (UnreadableMessageException e) {
            return Optional.empty();
        }
    }

    private void adopt(RevisionIndex.Stored newest) {
        SavedRevision.Saved known = saved.get();
        if (known != null
                && known.offset() == newest.offset()
                && known.revision().key().equals(newest.key())) {
            return;
        }
        Revision revision = parse(newest).orElse(null);
        if (revision == null) {
            problems = List.of("The latest record of " + topic.name()
                    + " cannot be read, so the revision before it stays in force");
            LOG.warn(problems.get(0));
        } else if (known == null
                || kept == 1
                || !revision.id().equals(known.revision().parent())) {
            // Otherwise Kafka has lost the latest revision, as in a power cut, and this publisher will send it again.
            problems = List.of();
            saved.setRevision(newest.offset(), revision);
            listener.run();
        }
    }

    /** One consumer's reading. A service that only follows begins at its saved revision, if the topic still has it there. */
    private final class Reading implements ConsumerLoop.Session {
        private final Consumer<String, byte[]> consumer;
        private final TopicPartition partition = new TopicPartition(topic.name(), 0);
        private final RevisionIndex read = new RevisionIndex(kept, MAX_KEPT_BYTES);
        private long end = -1;
        private long adopted;
        private @Nullable String expectedKey;

        Reading(Consumer<String, byte[]> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void poll() throws InterruptedException {
            if (!kafka.optionalTopics().allows(topic, OptionalTopics.Use.READ)) {
                reading = false;
                caughtUp = true;
                Thread.sleep(POLL.toMillis());
                return;
            } else if (end < 0) {
                begin();
            } else if (!take(consumer.poll(POLL))) {
                consumer.seekToBeginning(List.of(partition));
            }
            long next = consumer.position(partition);
            if (next >= end) {
                announce(next);
            }
        }

        private void begin() {
            consumer.assign(List.of(partition));
            end = consumer.endOffsets(List.of(partition)).getOrDefault(partition, 0L);
            long first = consumer.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L);
            SavedRevision.Saved known = saved.get();
            if (kept == 1 && known != null && known.offset() >= first && known.offset() < end) {
                expectedKey = known.revision().key();
                first = known.offset();
            }
            consumer.seek(partition, first);
        }

        /** False if the topic does not have the saved revision where it was. */
        private boolean take(ConsumerRecords<String, byte[]> records) {
            synchronized (RevisionLog.this) {
                for (ConsumerRecord<String, byte[]> record : records) {
                    boolean other = expectedKey != null && !expectedKey.equals(record.key());
                    expectedKey = null;
                    if (other) {
                        return false;
                    }
                    read.accept(record.key(), record.offset(), record.value());
                }
            }
            return true;
        }

        private void announce(long next) {
            if (read.highest() != adopted) {
                adopted = read.highest();
                read.find(adopted).ifPresent(RevisionLog.this::adopt);
            }
            synchronized (RevisionLog.this) {
                index = read;
                position = next;
                RevisionLog.this.notifyAll();
            }
            reading = true;
            caughtUp = true;
        }

        @Override
        public void close() {
            reading = false;
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
