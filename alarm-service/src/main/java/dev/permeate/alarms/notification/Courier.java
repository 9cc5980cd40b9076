package dev.permeate.alarms.notification;

import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.OffsetMetadataTooLarge;
import org.jboss.logging.Logger;

/**
 * Reads the journal for one destination, on a thread and in a consumer group of its own, so that it can hold up nobody
 * else. It commits no further than the oldest alarm that it has not delivered, which is where a successor starts.
 * What a successor needs to carry on with reminders goes with that offset, in a {@link Bookmark}.
 */
final class Courier implements AutoCloseable {
    static final String GROUP_PREFIX = "permeate.notify.";

    private static final Logger LOG = Logger.getLogger(Courier.class);
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(2);
    private static final Duration LEAST_CLOCK_STEP = Duration.ofMillis(500);

    private final Kafka kafka;
    private final Supplier<Fleet> fleet;
    private final Delivery delivery;
    private final Clock clock;
    private final InstantSource steady;
    private final Instant created;
    private final ConsumerLoop loop;
    private volatile Destination destination;
    private volatile int waiting;

    Courier(
            Destination destination,
            Kafka kafka,
            Supplier<Fleet> fleet,
            Delivery delivery,
            Clock clock,
            InstantSource steady) {
        this.destination = destination;
        this.kafka = kafka;
        this.fleet = fleet;
        this.delivery = delivery;
        this.clock = clock;
        this.steady = steady;
        this.created = steady.instant();
        String id = destination.id();
        this.loop = ConsumerLoop.inGroup(
                "notify-" + id, kafka, GROUP_PREFIX + id, SoleReaderAssignor.SETTINGS, this::begin);
    }

    Courier start() {
        loop.start();
        return this;
    }

    void follow(Destination edited) {
        destination = edited;
    }

    int waiting() {
        return waiting;
    }

    List<String> problems() {
        return delivery.problems();
    }

    boolean alive() {
        return loop.alive();
    }

    @Override
    public void close() {
        loop.close();
    }

    private ConsumerLoop.Session begin(Consumer<String, byte[]> consumer, int partitions) {
        JournalSession session = new JournalSession(consumer);
        consumer.subscribe(List.of(Topic.EVENTS.name()), session);
        return session;
    }

    /** One consumer's time in the group. */
    private final class JournalSession implements ConsumerLoop.Session, ConsumerRebalanceListener {
        private final Consumer<String, byte[]> consumer;
        private final BackfillProgress backfill = new BackfillProgress(kafka);
        private final Map<TopicPartition, Long> read = new HashMap<>();
        private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
        private Agenda agenda = new Agenda(() -> destination, fleet);
        private Duration clockAhead = Duration.ZERO;
        private int maxNote = Bookmark.MAX_NOTE;

        JournalSession(Consumer<String, byte[]> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void close() {
            backfill.close();
        }

        @Override
        public void poll() throws InterruptedException {
            if (agenda.backlog().full()) {
                consumer.pause(consumer.assignment());
            } else {
                consumer.resume(consumer.paused());
            }
            consumer.poll(agenda.backlog().idleFor(steady.instant(), POLL)).forEach(this::take);
            backfill.watch(agenda.absence(), steady.instant());
            if (caughtUp()) {
                agenda.tick(steady.instant());
            }
            delivery.attempt(destination, agenda);
            waiting = agenda.waiting();
            commit();
        }

        private boolean caughtUp() {
            return consumer.assignment().stream()
                    .allMatch(partition -> consumer.currentLag(partition).orElse(1) <= 0);
        }

        /** The date less the steady time. It moves only when the clock is set, so that bookmarks change only then. */
        private Duration clockAhead() {
            Duration now = Duration.between(steady.instant(), clock.instant());
            if (now.minus(clockAhead).abs().compareTo(LEAST_CLOCK_STEP) > 0) {
                clockAhead = now;
            }
            return clockAhead;
        }

        private void take(ConsumerRecord<String, byte[]> record) {
            try {
                agenda.take(
                        Topic.EVENTS.read(record.value()),
                        new Place(record.partition(), record.offset()),
                        Instant.ofEpochMilli(record.timestamp()).minus(clockAhead()),
                        steady.instant());
            } catch (UnreadableMessageException e) {
                // The history writer makes the dead letter; one more for each target would say nothing new.
                LOG.debugf("Event %d of partition %d is unreadable", record.offset(), record.partition());
            }
            read.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
        }

        private void commit() {
            Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
            read.forEach((partition, next) -> {
                Bookmark bookmark = agenda.bookmark(partition.partition(), next);
                offsets.put(partition, new OffsetAndMetadata(bookmark.next(), bookmark.note(clockAhead(), maxNote)));
            });
            if (offsets.isEmpty() || offsets.equals(committed)) {
                return;
            }
            try {
                if (ConsumerLoop.tryCommit(() -> consumer.commitSync(offsets, COMMIT_PATIENCE))) {
                    committed = offsets;
                }
            } catch (OffsetMetadataTooLarge e) {
                // This broker keeps shorter notes than a stock one.
                maxNote /= 2;
            }
        }

        /** A destination that has no place in the journal yet starts from when it was first seen. */
        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
            long firstSeen =
                    clock.millis() - Duration.between(created, steady.instant()).toMillis();
            Map<TopicPartition, OffsetAndMetadata> places = consumer.committed(new HashSet<>(assigned));
            places.forEach((partition, place) -> {
                if (place != null) {
                    Bookmark bookmark = Bookmark.read(place.offset(), place.metadata(), clockAhead());
                    agenda.resume(partition.partition(), bookmark);
                    consumer.seek(partition, bookmark.recallFrom());
                }
            });
            Map<TopicPartition, Long> since = assigned.stream()
                    .filter(partition -> places.get(partition) == null)
                    .collect(Collectors.toMap(partition -> partition, partition -> firstSeen));
            if (since.isEmpty()) {
                return;
            }
            // The ends come first, so that an event written between the two questions is not skipped.
            Map<TopicPartition, Long> ends = consumer.endOffsets(since.keySet());
            Map<TopicPartition, OffsetAndTimestamp> firsts = consumer.offsetsForTimes(since);
            ends.forEach((partition, end) -> {
                OffsetAndTimestamp first = firsts.get(partition);
                long start = first == null ? end : first.offset();
                consumer.seek(partition, start);
                read.put(partition, start);
            });
            commit();
        }

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
            commit();
            onPartitionsLost(revoked);
        }

        @Override
        public void onPartitionsLost(Collection<TopicPartition> lost) {
            read.clear();
            committed = Map.of();
            agenda = new Agenda(() -> destination, fleet);
            waiting = 0;
            delivery.forget();
        }
    }
}
