package dev.permeate.alarms.notification;

import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.alarms.notification.schedule.DestinationCheckpoint;
import dev.permeate.alarms.notification.schedule.EventPosition;
import dev.permeate.alarms.notification.schedule.NotificationPlanner;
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
 * Reads the journal for one destination. It has a thread and a consumer group of its own, so that a slow destination
 * delays no other. It commits no further than the oldest alarm that it has not delivered, which is where a successor
 * starts. The state of the reminders is committed with that offset, in a {@link DestinationCheckpoint}.
 */
final class DestinationWorker implements AutoCloseable {
    static final String GROUP_PREFIX = "permeate.notify.";

    private static final Logger LOG = Logger.getLogger(DestinationWorker.class);
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration COMMIT_PATIENCE = Duration.ofSeconds(2);
    private static final Duration LEAST_CLOCK_STEP = Duration.ofMillis(500);

    private final Kafka kafka;
    private final Supplier<Fleet> fleet;
    private final DestinationDelivery delivery;
    private final Clock clock;
    private final InstantSource steady;
    private final Instant created;
    private final ConsumerLoop loop;
    private volatile Destination destination;
    private volatile int waiting;

    DestinationWorker(
            Destination destination,
            Kafka kafka,
            Supplier<Fleet> fleet,
            DestinationDelivery delivery,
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

    DestinationWorker start() {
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
        private NotificationPlanner planner = new NotificationPlanner(() -> destination, fleet);
        private Duration clockAhead = Duration.ZERO;
        private int maxNote = DestinationCheckpoint.MAX_NOTE;

        JournalSession(Consumer<String, byte[]> consumer) {
            this.consumer = consumer;
        }

        @Override
        public void close() {
            backfill.close();
        }

        @Override
        public void poll() throws InterruptedException {
            if (planner.queue().full()) {
                consumer.pause(consumer.assignment());
            } else {
                consumer.resume(consumer.paused());
            }
            consumer.poll(planner.queue().idleFor(steady.instant(), POLL)).forEach(this::take);
            backfill.watch(planner.backfillSummary(), steady.instant());
            if (caughtUp()) {
                planner.tick(steady.instant());
            }
            delivery.attempt(destination, planner);
            waiting = planner.waiting();
            commit();
        }

        private boolean caughtUp() {
            return consumer.assignment().stream()
                    .allMatch(partition -> consumer.currentLag(partition).orElse(1) <= 0);
        }

        /**
         * How far the wall clock is ahead of the steady time. Small changes are ignored, so that a checkpoint does not
         * have to be committed again unless the clock has been set.
         */
        private Duration clockAhead() {
            Duration now = Duration.between(steady.instant(), clock.instant());
            if (now.minus(clockAhead).abs().compareTo(LEAST_CLOCK_STEP) > 0) {
                clockAhead = now;
            }
            return clockAhead;
        }

        private void take(ConsumerRecord<String, byte[]> record) {
            try {
                planner.take(
                        Topic.EVENTS.read(record.value()),
                        new EventPosition(record.partition(), record.offset()),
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
                DestinationCheckpoint checkpoint = planner.checkpoint(partition.partition(), next);
                offsets.put(
                        partition, new OffsetAndMetadata(checkpoint.next(), checkpoint.note(clockAhead(), maxNote)));
            });
            if (offsets.isEmpty() || offsets.equals(committed)) {
                return;
            }
            try {
                if (ConsumerLoop.tryCommit(() -> consumer.commitSync(offsets, COMMIT_PATIENCE))) {
                    committed = offsets;
                }
            } catch (OffsetMetadataTooLarge e) {
                // This broker allows less metadata with an offset than a stock one does.
                maxNote /= 2;
            }
        }

        /**
         * A destination that has never committed an offset starts at the time when it first appeared in the fleet file.
         */
        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
            long firstSeen =
                    clock.millis() - Duration.between(created, steady.instant()).toMillis();
            Map<TopicPartition, OffsetAndMetadata> commits = consumer.committed(new HashSet<>(assigned));
            commits.forEach((partition, commit) -> {
                if (commit != null) {
                    DestinationCheckpoint checkpoint =
                            DestinationCheckpoint.read(commit.offset(), commit.metadata(), clockAhead());
                    planner.resume(partition.partition(), checkpoint);
                    consumer.seek(partition, checkpoint.replayFrom());
                }
            });
            Map<TopicPartition, Long> since = assigned.stream()
                    .filter(partition -> commits.get(partition) == null)
                    .collect(Collectors.toMap(partition -> partition, partition -> firstSeen));
            if (since.isEmpty()) {
                return;
            }
            // The end offsets are fetched first, so that an event written between the two requests is not skipped.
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
            planner = new NotificationPlanner(() -> destination, fleet);
            waiting = 0;
            delivery.forget();
        }
    }
}
