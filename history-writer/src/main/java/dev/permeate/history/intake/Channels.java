package dev.permeate.history.intake;

import dev.permeate.contracts.message.Topic;
import io.smallrye.mutiny.Multi;
import io.smallrye.reactive.messaging.kafka.KafkaConnector;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordBatchMetadata;
import io.smallrye.reactive.messaging.kafka.impl.ReactiveKafkaConsumer;
import io.smallrye.reactive.messaging.providers.impl.Configs;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.spi.Connector;
import org.jboss.logging.Logger;

/**
 * Opens channels of the Kafka connector. A channel that is declared with {@code @Incoming} keeps one consumer for good,
 * and a consumer has to be replaced when the host's clock is set back.
 */
@Singleton
final class Channels {
    private static final Logger LOG = Logger.getLogger(Channels.class);

    private final KafkaConnector connector;
    private final Config config;
    private final ChannelSettings consumers;
    private final AtomicInteger opened = new AtomicInteger();

    record Channel(Multi<ConsumerRecords<String, byte[]>> batches, ReactiveKafkaConsumer<?, ?> consumer) {
        /** If a commit fails, some records are delivered again, which is harmless. */
        void commit(ConsumerRecords<String, byte[]> batch) {
            Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
            for (TopicPartition partition : batch.partitions()) {
                List<ConsumerRecord<String, byte[]>> records = batch.records(partition);
                if (!records.isEmpty()) {
                    offsets.put(
                            partition,
                            new OffsetAndMetadata(
                                    records.get(records.size() - 1).offset() + 1));
                }
            }
            consumer.commitAsync(offsets)
                    .subscribe()
                    .with(committed -> {}, failure -> LOG.debugf("Offsets were not committed: %s", failure));
        }

        void close() {
            try {
                consumer.close();
            } catch (RuntimeException e) {
                LOG.debugf("A consumer did not close in time, so its group will give up on it: %s", e);
            }
        }
    }

    Channels(
            @Connector(KafkaConnector.CONNECTOR_NAME) KafkaConnector connector,
            Config config,
            ChannelSettings consumers) {
        this.consumers = consumers;
        this.connector = connector;
        this.config = config;
    }

    Channel open(String channel, Topic<?> topic) {
        String name = channel + "-" + opened.incrementAndGet();
        // The connector sizes its queue by this.
        int batch = consumers.batchSize(topic.name());
        Config settings = Configs.override(
                Configs.incoming(config, KafkaConnector.CONNECTOR_NAME, name),
                Map.of("topic", topic.name(), "max.poll.records", batch));
        Multi<ConsumerRecords<String, byte[]>> batches =
                Multi.createFrom().publisher(connector.getPublisher(settings)).map(Channels::records);
        return new Channel(batches, (ReactiveKafkaConsumer<?, ?>) connector.getConsumer(name));
    }

    @SuppressWarnings("unchecked") // The settings name these two deserializers.
    private static ConsumerRecords<String, byte[]> records(Message<?> batch) {
        return batch.getMetadata(IncomingKafkaRecordBatchMetadata.class)
                .orElseThrow()
                .getRecords();
    }
}
