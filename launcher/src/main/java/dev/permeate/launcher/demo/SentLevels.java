package dev.permeate.launcher.demo;

import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads along on the topic of the inputs, which shows a client's level sooner than any scan does. */
final class SentLevels implements AutoCloseable {
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final long since;

    /**
     * @param settings for Kafka's client
     * @param since what an earlier demo left in the topic is passed over
     */
    SentLevels(Map<String, Object> settings, Instant since) {
        // Otherwise Kafka's client prints its settings and its retries on the user's terminal.
        System.setProperty("org.slf4j.simpleLogger.log.org.apache.kafka", "off");
        Map<String, Object> all = new HashMap<>(settings);
        all.putAll(Map.of(
                "allow.auto.create.topics",
                false,
                "default.api.timeout.ms",
                5000,
                "enable.metrics.push",
                false,
                "metric.reporters",
                ""));
        this.consumer = new KafkaConsumer<>(all, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        this.since = since.toEpochMilli();
    }

    /** Returns false while there is no topic yet. */
    boolean connect() {
        if (consumer.assignment().isEmpty()) {
            Map<TopicPartition, Long> times = consumer.partitionsFor(Topic.INPUTS.name()).stream()
                    .collect(Collectors.toMap(
                            found -> new TopicPartition(found.topic(), found.partition()), found -> since));
            Map<TopicPartition, Long> starts = new HashMap<>(consumer.endOffsets(times.keySet()));
            consumer.offsetsForTimes(times).forEach((partition, first) -> {
                if (first != null) {
                    starts.put(partition, first.offset());
                }
            });
            consumer.assign(starts.keySet());
            starts.forEach(consumer::seek);
        }
        return !consumer.assignment().isEmpty();
    }

    /** Those that have come since the last call, waiting that long for one. */
    List<InputValue> read(Duration patience) {
        List<InputValue> levels = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(patience)) {
            parse(record.value())
                    .filter(value -> value.name().equals(RunTarget.TANK_LEVEL))
                    .ifPresent(levels::add);
        }
        return levels;
    }

    private static Optional<InputValue> parse(byte[] json) {
        try {
            return Optional.of(Topic.INPUTS.read(json));
        } catch (UnreadableMessageException e) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
