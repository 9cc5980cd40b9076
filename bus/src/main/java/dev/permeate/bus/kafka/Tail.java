package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Follows every partition of some topics, in no group, so that each replica sees all of them. Handlers run on its one
 * thread. A record that cannot be read, or that a handler throws on, becomes a dead letter.
 */
public final class Tail implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(500);

    /** Chooses the offset at which to begin in each partition of one topic. */
    @FunctionalInterface
    public interface Start {
        /** @param firstSince gives the first offset at or after a time, for the partitions that have one */
        Map<TopicPartition, Long> offsets(
                Map<TopicPartition, Long> ends, Function<Instant, Map<TopicPartition, Long>> firstSince);
    }

    /** Takes a record's value as it is. */
    @FunctionalInterface
    public interface RawHandler {
        void accept(byte @Nullable [] value) throws UnreadableMessageException;
    }

    private record Followed(Start start, RawHandler handler) {}

    private final Kafka kafka;
    private final Publisher publisher;
    private final ConsumerLoop loop;
    private final Map<String, Followed> followed = new LinkedHashMap<>();

    /** Where a new consumer carries on. */
    private final Map<TopicPartition, Long> positions = new HashMap<>();

    private @Nullable Set<String> keys;
    private volatile boolean caughtUp;
    private volatile long lag;
    private long lagDue = System.nanoTime();

    public Tail(String name, Kafka kafka, Publisher publisher) {
        this(name, kafka, publisher, Map.of());
    }

    /** @param settings for its consumers */
    public Tail(String name, Kafka kafka, Publisher publisher, Map<String, Object> settings) {
        this.kafka = kafka;
        this.publisher = publisher;
        this.loop = ConsumerLoop.inNoGroup(name, kafka, settings, this::begin);
    }

    /** Everything that the topic holds, and what comes later. */
    public <T extends Message> Tail fromStart(Topic<T> topic, Consumer<T> handler) {
        return raw(topic, (ends, firstSince) -> firstSince.apply(Instant.EPOCH), parsing(topic, handler));
    }

    /** What was sent in the last {@code lookBack}, and what comes later. */
    public <T extends Message> Tail since(Topic<T> topic, Duration lookBack, Consumer<T> handler) {
        Start start = (ends, firstSince) -> lookBack.isZero()
                ? ends
                : firstSince.apply(Instant.ofEpochMilli(kafka.millis()).minus(lookBack));
        return raw(topic, start, parsing(topic, handler));
    }

    /** Only what comes once it has {@link #caughtUp}. */
    public <T extends Message> Tail fromEnd(Topic<T> topic, Consumer<T> handler) {
        return since(topic, Duration.ZERO, handler);
    }

    /** For a handler that parses the records itself. A partition that {@code start} leaves out begins at its end. */
    public Tail raw(Topic<?> topic, Start start, RawHandler handler) {
        followed.put(topic.name(), new Followed(start, handler));
        return this;
    }

    private static <T extends Message> RawHandler parsing(Topic<T> topic, Consumer<T> handler) {
        return value -> handler.accept(topic.read(value));
    }

    /** Leaves out the partitions that hold none of these keys. Other keys in the remaining ones are still handled. */
    public Tail onlyPartitionsOf(Set<String> wanted) {
        keys = Set.copyOf(wanted);
        return this;
    }

    public Tail start() {
        loop.start();
        return this;
    }

    /** Whether it has handled all that was there when it began. */
    public boolean caughtUp() {
        return caughtUp;
    }

    public long lag() {
        return lag;
    }

    public boolean alive() {
        return loop.alive();
    }

    ConsumerLoop.Session begin(org.apache.kafka.clients.consumer.Consumer<String, byte[]> consumer, int count) {
        List<Integer> numbers = keys == null
                ? IntStream.range(0, count).boxed().toList()
                : keys.stream()
                        .map(key -> Kafka.partitionOf(key, count))
                        .distinct()
                        .toList();
        List<TopicPartition> partitions = followed.keySet().stream()
                .flatMap(topic -> numbers.stream().map(n -> new TopicPartition(topic, n)))
                .toList();
        consumer.assign(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        if (positions.isEmpty()) {
            positions.putAll(starts(ends, consumer::offsetsForTimes));
        }
        positions.forEach(consumer::seek);
        return () -> {
            caughtUp = caughtUp
                    || ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
            ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
            records.forEach(this::handle);
            records.nextOffsets().forEach((partition, next) -> positions.put(partition, next.offset()));
            if (System.nanoTime() - lagDue >= 0) {
                lagDue = System.nanoTime() + POLL.toNanos();
                lag = ConsumerLoop.lag(consumer, partitions);
            }
        };
    }

    private Map<TopicPartition, Long> starts(
            Map<TopicPartition, Long> ends,
            Function<Map<TopicPartition, Long>, Map<TopicPartition, OffsetAndTimestamp>> offsetsForTimes) {
        Map<TopicPartition, Long> starts = new HashMap<>(ends);
        followed.forEach((topic, following) -> {
            Map<TopicPartition, Long> own = new HashMap<>(ends);
            own.keySet().removeIf(partition -> !partition.topic().equals(topic));
            starts.putAll(following.start().offsets(own, time -> {
                Map<TopicPartition, Long> times = new HashMap<>(own);
                // Kafka refuses a negative time, which a clock that has been reset to 1970 would give.
                times.replaceAll((partition, end) -> Math.max(0, time.toEpochMilli()));
                return offsetsForTimes.apply(times).entrySet().stream()
                        .filter(found -> found.getValue() != null)
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, found -> found.getValue().offset()));
            }));
        });
        return starts;
    }

    private void handle(ConsumerRecord<String, byte[]> record) {
        try {
            Objects.requireNonNull(followed.get(record.topic())).handler().accept(record.value());
        } catch (UnreadableMessageException e) {
            publisher.post(publisher.deadLetter(record, String.valueOf(e.getMessage())));
        } catch (RuntimeException e) {
            publisher.post(publisher.deadLetter(record, e.toString()));
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
