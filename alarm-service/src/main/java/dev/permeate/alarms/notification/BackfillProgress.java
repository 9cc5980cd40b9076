package dev.permeate.alarms.notification;

import dev.permeate.alarms.notification.schedule.BackfillSummary;
import dev.permeate.alarms.notification.schedule.EventPosition;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.message.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Sees whether any replica is still evaluating backfill, from the offsets that the evaluator's group commits. The
 * journal cannot show that, since hours of backfill may hold no alarm.
 */
final class BackfillProgress implements AutoCloseable {
    private static final Duration PERIOD = Duration.ofSeconds(1);

    private final Kafka kafka;
    private @Nullable KafkaConsumer<String, byte[]> offsetReader;
    private Map<TopicPartition, OffsetAndMetadata> lastCommitted = Map.of();
    private Instant nextLook = Instant.MIN;

    BackfillProgress(Kafka kafka) {
        this.kafka = kafka;
    }

    /** Tells the summary when there is progress on the partitions that its alarms came from. */
    void watch(BackfillSummary backfillSummary, Instant now) {
        List<EventPosition> positions = backfillSummary.collected().positions();
        if (positions.isEmpty()) {
            close();
        } else if (!now.isBefore(nextLook)) {
            nextLook = now.plus(PERIOD);
            if (moved(positions)) {
                backfillSummary.progressed(now);
            }
        }
    }

    private boolean moved(List<EventPosition> positions) {
        if (offsetReader == null) {
            // It only asks for the group's offsets, and never joins.
            offsetReader = kafka.consumer(Map.of("group.id", Notifier.EVALUATOR_GROUP, "group.protocol", "classic"));
        }
        Set<TopicPartition> partitions = positions.stream()
                .map(position -> new TopicPartition(Topic.BACKFILL.name(), position.partition()))
                .collect(Collectors.toSet());
        try {
            Map<TopicPartition, OffsetAndMetadata> before = lastCommitted;
            lastCommitted = offsetReader.committed(partitions, PERIOD);
            return !lastCommitted.equals(before);
        } catch (RetriableException e) {
            return false;
        }
    }

    @Override
    public void close() {
        if (offsetReader != null) {
            offsetReader.close(CloseOptions.timeout(Duration.ZERO));
            offsetReader = null;
        }
    }
}
