package dev.permeate.gateway.application.live;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Takes every snapshot off Kafka, in no group: each replica needs them all, and only the present matters. It uses a
 * consumer of {@link Kafka}'s and no messaging channel, because a consumer has to be replaced when the host's clock is
 * set back. Until that clock had caught up, the old one could not reconnect.
 */
@Singleton
final class SnapshotFeed {
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Map<String, Object> SETTINGS =
            Map.of("auto.offset.reset", "latest", "max.partition.fetch.bytes", 256 << 10);

    private final LiveFleet fleet;
    private final FleetSource source;
    private final Kafka kafka;
    private final Publisher publisher;
    private final SteadyClock clock;
    private final Worker worker = new Worker("snapshots", this::follow);

    /** Where a new consumer carries on. */
    private final Map<TopicPartition, Long> positions = new HashMap<>();

    private volatile boolean caughtUp;

    SnapshotFeed(
            LiveFleet fleet, FleetSource source, Kafka kafka, Publisher publisher, SteadyClock clock, Vitals vitals) {
        this.fleet = fleet;
        this.source = source;
        this.kafka = kafka;
        this.publisher = publisher;
        this.clock = clock;
        vitals.readyWhen(() -> caughtUp);
        vitals.aliveWhile(worker::alive);
    }

    void start() {
        worker.start();
    }

    void stop() {
        worker.close();
    }

    private void follow(BooleanSupplier running) throws InterruptedException {
        List<TopicPartition> partitions = IntStream.range(0, kafka.awaitTopics())
                .mapToObj(number -> new TopicPartition(Topic.SNAPSHOTS.name(), number))
                .toList();
        KafkaConsumer<String, byte[]> consumer = kafka.consumer(SETTINGS);
        try {
            consumer.assign(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            if (positions.isEmpty()) {
                positions.putAll(SnapshotStart.offsets(
                        source.current(), clock.instant(), ends, time -> firstSince(consumer, time)));
            }
            positions.forEach(consumer::seek);
            while (running.getAsBoolean()) {
                caughtUp = caughtUp
                        || ends.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
                ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
                records.forEach(this::accept);
                records.nextOffsets().forEach((partition, next) -> positions.put(partition, next.offset()));
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private static Map<TopicPartition, Long> firstSince(KafkaConsumer<?, ?> consumer, Instant time) {
        Map<TopicPartition, Long> times = new HashMap<>();
        // Kafka refuses a negative time, which a clock that has been reset to 1970 would give.
        consumer.assignment().forEach(partition -> times.put(partition, Math.max(0, time.toEpochMilli())));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        consumer.offsetsForTimes(times).forEach((partition, found) -> {
            if (found != null) {
                offsets.put(partition, found.offset());
            }
        });
        return offsets;
    }

    private void accept(ConsumerRecord<String, byte[]> record) {
        try {
            ReceivedSnapshot scan = ReceivedSnapshot.read(record.value(), clock);
            fleet.find(scan.unit()).ifPresent(unit -> unit.accept(scan));
        } catch (UnreadableMessageException | RuntimeException e) {
            publisher.post(publisher.deadLetter(record, e.toString()));
        }
    }
}
