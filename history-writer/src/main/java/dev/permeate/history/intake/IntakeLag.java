package dev.permeate.history.intake;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Topic;
import dev.permeate.history.settings.HistorySettings;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Counts the records that wait for history. It asks the broker, as the channels' own figures stand still in an outage. */
@Singleton
final class IntakeLag {
    private static final Duration PERIOD = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Kafka kafka;
    private final String group;
    private final Worker worker = new Worker("lag", this::watch);
    private volatile long records;

    IntakeLag(Kafka kafka, Vitals vitals, HistorySettings settings) {
        this.kafka = kafka;
        this.group = settings.group();
        vitals.figure("lag", () -> records);
    }

    void start(@Observes StartupEvent event) {
        worker.start();
    }

    void stop(@Observes ShutdownEvent event) {
        worker.close();
    }

    private void watch(BooleanSupplier running) throws InterruptedException {
        int count = kafka.awaitTopics();
        Set<TopicPartition> partitions = Stream.of(Topic.SNAPSHOTS, Topic.BACKFILL, Topic.EVENTS)
                .flatMap(topic -> IntStream.range(0, count).mapToObj(n -> new TopicPartition(topic.name(), n)))
                .collect(Collectors.toSet());
        // It never subscribes, so it reads the group's offsets without joining it.
        try (KafkaConsumer<String, byte[]> consumer = kafka.consumer(Map.of("group.id", group))) {
            // Without this, it warns of each partition whose end it asks for.
            consumer.assign(partitions);
            while (running.getAsBoolean()) {
                Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(partitions, PATIENCE);
                Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, PATIENCE);
                records = consumer.endOffsets(partitions, PATIENCE).entrySet().stream()
                        .mapToLong(end -> {
                            OffsetAndMetadata done = committed.get(end.getKey());
                            long start = starts.getOrDefault(end.getKey(), 0L);
                            return end.getValue() - Math.max(start, done == null ? 0 : done.offset());
                        })
                        .sum();
                Thread.sleep(PERIOD.toMillis());
            }
        }
    }
}
