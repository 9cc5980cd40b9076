package dev.permeate.launcher.backup;

import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * What the compacted topics hold: the fleet, the people, and each unit's schedules, lock-out and alarms.
 *
 * @param partitions how many each topic has
 * @param records the one that counts for each key, in their order on the topic
 */
record StateTopics(int partitions, List<StateRecord> records) {
    static final String FILE = "topics.json";
    static final String RECEIPT = "permeate-receipt";
    static final List<Topic<?>> ALL =
            Topic.ALL.stream().filter(topic -> topic.retention() == null).toList();

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    static StateTopics read(Map<String, Object> login, List<Topic<?>> topics) throws IOException {
        Map<String, Object> settings = new HashMap<>(QuietClients.settings(login));
        settings.put("allow.auto.create.topics", false);
        settings.put("fetch.max.wait.ms", 50);
        try (KafkaConsumer<String, String> consumer =
                new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            Map<String, List<PartitionInfo>> existing = consumer.listTopics();
            List<TopicPartition> partitions = topics.stream()
                    .flatMap(topic -> existing.getOrDefault(topic.name(), List.of()).stream())
                    .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                    .toList();
            int count = partitions.stream()
                    .mapToInt(partition -> partition.partition() + 1)
                    .max()
                    .orElse(0);
            return new StateTopics(count, partitions.isEmpty() ? List.of() : readAll(consumer, partitions));
        } catch (KafkaException e) {
            throw new IOException("Kafka: " + e.getMessage(), e);
        }
    }

    private static List<StateRecord> readAll(KafkaConsumer<String, String> consumer, List<TopicPartition> partitions)
            throws IOException {
        Map<List<Object>, StateRecord> latest = new LinkedHashMap<>();
        consumer.assign(partitions);
        consumer.seekToBeginning(partitions);
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
        long heard = System.nanoTime();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            if (System.nanoTime() - heard > PATIENCE.toNanos()) {
                throw new IOException("Kafka did not answer for " + PATIENCE.toSeconds() + " s");
            }
            for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(200))) {
                heard = System.nanoTime();
                keep(latest, record);
            }
        }
        return List.copyOf(latest.values());
    }

    /** Of a unit's states, the last one of the highest epoch counts, as it does for the services. */
    private static void keep(Map<List<Object>, StateRecord> latest, ConsumerRecord<String, String> record) {
        if (record.key() == null) {
            return;
        }
        List<Object> id = List.of(record.topic(), record.partition(), record.key());
        if (record.value() == null) {
            latest.remove(id);
        } else {
            latest.merge(
                    id,
                    new StateRecord(record.topic(), record.partition(), record.key(), record.value(), epoch(record)),
                    (old, next) -> next.epoch() >= old.epoch() ? next : old);
        }
    }

    private static long epoch(ConsumerRecord<String, String> record) {
        Header receipt = record.headers().lastHeader(RECEIPT);
        try {
            return receipt == null
                    ? 0
                    : Json.MAPPER.readTree(receipt.value()).path("epoch").asLong();
        } catch (IOException unreadable) {
            return 0;
        }
    }
}
