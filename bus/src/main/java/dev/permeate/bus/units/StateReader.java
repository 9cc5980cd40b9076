package dev.permeate.bus.units;

import dev.permeate.bus.kafka.Publisher;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads, once, the partitions of the state topic that a replica has just gained. Of each unit's records, the last one
 * of the highest epoch counts, even if it cannot be parsed: an older state would bring back what has already ended.
 */
final class StateReader {
    static final Map<String, Object> SETTINGS = Map.of("max.partition.fetch.bytes", 1 << 20, "fetch.max.wait.ms", 50);

    private static final Duration PATIENCE = Duration.ofSeconds(45);

    private final Topic<?> topic;
    private final Publisher publisher;
    private final Map<TopicPartition, Long> ends;
    private final Map<TopicPartition, OffsetAndMetadata> committed;
    private final Map<String, StoredUnit> units = new HashMap<>();
    private final Batch unsent = new Batch();

    /** @param ends of the state partitions and of the input partitions */
    StateReader(
            Topic<?> topic,
            Publisher publisher,
            Map<TopicPartition, Long> ends,
            Map<TopicPartition, OffsetAndMetadata> committed) {
        this.topic = topic;
        this.publisher = publisher;
        this.ends = ends;
        this.committed = committed;
    }

    /** Gives the record that counts for each unit, and closes the consumer. */
    Map<String, StoredUnit> read(Consumer<String, byte[]> consumer, Set<TopicPartition> partitions) {
        try {
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            long began = System.nanoTime();
            while (partitions.stream()
                    .anyMatch(partition -> consumer.position(partition) < ends.getOrDefault(partition, 0L))) {
                if (System.nanoTime() - began > PATIENCE.toNanos()) {
                    throw new KafkaException(topic.name() + " could not be read in time");
                }
                consumer.poll(Duration.ofMillis(100)).forEach(this::rank);
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
        units.values().stream().filter(StoredUnit::uncommitted).forEach(unit -> unsent.addOutputs(unit.receipt()));
        return units;
    }

    /** After {@link #read}, the outputs and dead letters that the last holder may not have sent. */
    Batch unsent() {
        return unsent;
    }

    private void rank(ConsumerRecord<String, byte[]> record) {
        OffsetAndMetadata commit = committed.get(new TopicPartition(record.topic(), record.partition()));
        Receipt receipt = Receipt.of(record)
                .within(input -> ends.getOrDefault(new TopicPartition(input, record.partition()), 0L));
        StoredUnit next = new StoredUnit(record, receipt, commit == null || record.offset() >= commit.offset(), false);
        StoredUnit best = units.get(record.key());
        if (record.key() == null) {
            discard(next);
        } else if (best == null) {
            units.put(record.key(), next);
        } else if (receipt.epoch() >= best.receipt().epoch()) {
            units.put(record.key(), next);
            discard(best);
        } else {
            units.put(record.key(), new StoredUnit(best.record(), best.receipt(), best.uncommitted(), true));
            discard(next);
        }
    }

    private void discard(StoredUnit outranked) {
        try {
            if (outranked.uncommitted()) {
                topic.read(outranked.record().value());
            }
        } catch (UnreadableMessageException e) {
            unsent.addDeadLetter(publisher.deadLetter(outranked.record(), String.valueOf(e.getMessage())));
        }
    }
}
