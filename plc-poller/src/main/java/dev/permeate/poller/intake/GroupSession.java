package dev.permeate.poller.intake;

import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.contracts.message.PlcRequest;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * One consumer's time in the site's group. A write is passed on only after its offset is committed, so that whoever
 * holds its partition next will not make it again.
 */
final class GroupSession implements ConsumerLoop.Session, ConsumerRebalanceListener {
    /** How many consumed records of a partition are read again on gaining it, to learn their ids. */
    static final int LOOK_BACK = 1000;

    private static final Logger LOG = Logger.getLogger(GroupSession.class);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration COMMIT = Duration.ofSeconds(2);
    private static final Duration LOOK_UP = Duration.ofSeconds(10);
    private static final Duration HAND_OVER = Duration.ofSeconds(1);

    /** How long {@link #onOutdated} waits. New requests wait meanwhile, so it is well short of their deadline. */
    private static final Duration FINISHING = Duration.ofSeconds(2);

    /** Beyond this, a consumer that reads and cannot commit starts again from its last commit. */
    private static final int MOST_UNCOMMITTED = 10_000;

    private static final class Position {
        /** Records before this were consumed by an earlier holder. */
        final long inherited;

        /** The offset of the first record read again, if older ones exist; otherwise -1. */
        long firstReadAgain = -1;

        long next;

        Position(long inherited) {
            this.inherited = inherited;
            this.next = inherited;
        }
    }

    private record WaitingRequest(TopicPartition partition, PlcRequest request) {}

    private final Map<TopicPartition, Position> positions = new HashMap<>();
    private final List<WaitingRequest> waiting = new ArrayList<>();
    private final Consumer<String, byte[]> consumer;
    private final int partitionCount;
    private final AssignedUnits assignedUnits;
    private final RequestDispatcher dispatcher;
    private final BooleanSupplier bundlesChanged;
    private final BiConsumer<ConsumerRecord<String, byte[]>, String> deadLetters;
    private final Clock clock;
    private volatile long lag;

    GroupSession(
            Consumer<String, byte[]> consumer,
            int partitionCount,
            AssignedUnits assignedUnits,
            RequestDispatcher dispatcher,
            BooleanSupplier bundlesChanged,
            BiConsumer<ConsumerRecord<String, byte[]>, String> deadLetters,
            Clock clock) {
        this.consumer = consumer;
        this.partitionCount = partitionCount;
        this.assignedUnits = assignedUnits;
        this.dispatcher = dispatcher;
        this.bundlesChanged = bundlesChanged;
        this.deadLetters = deadLetters;
        this.clock = clock;
    }

    @Override
    public void poll() {
        if (bundlesChanged.getAsBoolean()) {
            consumer.enforceRebalance("other units share a host and port");
        }
        ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
        if (assignedUnits.closed()) {
            // These records stay uncommitted, so the next poller to hold their partitions gets them.
            return;
        }
        for (TopicPartition partition : records.partitions()) {
            Position position = Objects.requireNonNull(positions.get(partition));
            records.records(partition).forEach(record -> read(partition, position, record));
        }
        boolean writes = waiting.stream().anyMatch(next -> RequestMemory.isOnceOnly(next.request));
        boolean committed = (writes || assignedUnits.lease().dueForRenewal()) && commit();
        // Reads and releases need no commit, and a release must not wait for one.
        Map<Boolean, List<WaitingRequest>> free = waiting.stream()
                .collect(Collectors.partitioningBy(next -> committed || !RequestMemory.isOnceOnly(next.request)));
        waiting.clear();
        waiting.addAll(free.getOrDefault(false, List.of()));
        free.getOrDefault(true, List.of()).forEach(next -> handle(next.request));
        if (waiting.size() > MOST_UNCOMMITTED) {
            throw new KafkaException("requests keep coming and cannot be committed");
        }
        lag = ConsumerLoop.lag(consumer, positions.keySet());
    }

    private void handle(PlcRequest request) {
        try {
            dispatcher.handle(request);
        } catch (RuntimeException e) {
            LOG.errorf(e, "Request %s for %s failed", request.id(), request.unit());
        }
    }

    private void read(TopicPartition partition, Position position, ConsumerRecord<String, byte[]> record) {
        if (record.offset() == position.firstReadAgain) {
            dispatcher.mayHaveMissedUntil(Instant.ofEpochMilli(record.timestamp()));
        }
        boolean consumed = record.offset() < position.inherited;
        position.next = Math.max(position.next, record.offset() + 1);
        try {
            PlcRequest request = Topic.PLC_REQUESTS.read(record.value());
            if (consumed) {
                dispatcher.recall(request);
            } else {
                waiting.add(new WaitingRequest(partition, request));
            }
        } catch (UnreadableMessageException e) {
            if (!consumed) {
                deadLetters.accept(record, String.valueOf(e.getMessage()));
            }
        }
    }

    private boolean commit() {
        if (positions.isEmpty()) {
            return false;
        }
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        positions.forEach((partition, position) -> offsets.put(partition, new OffsetAndMetadata(position.next)));
        return ConsumerLoop.tryCommit(() -> assignedUnits.lease().renewBy(() -> consumer.commitSync(offsets, COMMIT)));
    }

    /** As of the last poll, for any thread. */
    long lag() {
        return lag;
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> gained) {
        if (!gained.isEmpty()) {
            Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(Set.copyOf(gained), LOOK_UP);
            Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(gained, LOOK_UP);
            Map<TopicPartition, Long> ends = consumer.endOffsets(gained, LOOK_UP);
            for (TopicPartition partition : gained) {
                // In a new group nobody can say what became of the requests so far, so all count as consumed.
                OffsetAndMetadata commit = committed.get(partition);
                long end = Objects.requireNonNull(ends.get(partition));
                long inherited = commit == null ? end : Math.min(commit.offset(), end);
                rewind(partition, Objects.requireNonNull(beginnings.get(partition)), inherited);
            }
        }
        assignedUnits.assign(partitionCount, numbers(positions.keySet()));
    }

    private void rewind(TopicPartition partition, long beginning, long inherited) {
        Position position = new Position(inherited);
        long start = Math.max(beginning, inherited - LOOK_BACK);
        if (start > beginning) {
            position.firstReadAgain = start;
        } else if (beginning > 0) {
            dispatcher.mayHaveMissedUntil(
                    clock.instant().minus(Objects.requireNonNull(Topic.PLC_REQUESTS.retention())));
        }
        positions.put(partition, position);
        consumer.seek(partition, start);
    }

    /** The units are scanned until the next assignment, which follows at once unless Kafka has gone. */
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        positions.keySet().removeAll(Set.copyOf(revoked));
        waiting.removeIf(next -> revoked.contains(next.partition));
        dispatcher.giveUp(numbers(revoked), assignedUnits.closed() ? Duration.ZERO : HAND_OVER);
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> lost) {
        assignedUnits.lease().end();
        onPartitionsRevoked(lost);
    }

    /** Ending the session cuts its pulses short. If only the consumer is being replaced, they get time to finish first. */
    @Override
    public void onOutdated() throws InterruptedException {
        long began = System.nanoTime();
        while (dispatcher.writing()
                && assignedUnits.lease().held()
                && System.nanoTime() - began < FINISHING.toNanos()) {
            Thread.sleep(10);
        }
    }

    @Override
    public void close() {
        onPartitionsLost(Set.copyOf(positions.keySet()));
    }

    private static Set<Integer> numbers(Collection<TopicPartition> partitions) {
        return partitions.stream().map(TopicPartition::partition).collect(Collectors.toSet());
    }
}
