package dev.permeate.history.intake;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.message.Topic;
import io.quarkus.arc.Unremovable;
import io.smallrye.reactive.messaging.ClientCustomizer;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.eclipse.microprofile.config.Config;

/**
 * Gives the channels' consumers the same settings as every other Kafka client. Left to itself, the connector would let
 * the user override those that must stay fixed, and would read a password such as {@code 007} as a number.
 */
@Singleton
@Unremovable
final class ChannelSettings implements ClientCustomizer<Map<String, Object>> {
    private static final String BATCH = "max.poll.records";
    private static final int MAX_SCANS = 2000;
    private static final int MAX_EVENTS = 500;

    private final Kafka kafka;

    ChannelSettings(Kafka kafka) {
        this.kafka = kafka;
    }

    /** The most records in one batch. */
    int batchSize(String topic) {
        Map<String, Object> own = Map.of(BATCH, topic.equals(Topic.EVENTS.name()) ? MAX_EVENTS : MAX_SCANS);
        return Integer.parseInt(
                String.valueOf(kafka.consumerSettings(own).get(BATCH)).strip());
    }

    @Override
    public Map<String, Object> customize(String channel, Config config, Map<String, Object> fromConnector) {
        Map<String, Object> own = new HashMap<>(fromConnector);
        own.keySet().retainAll(Set.of("group.id", "key.deserializer", "value.deserializer", BATCH));
        own.put("session.timeout.ms", Kafka.SESSION_TIMEOUT.toMillis());
        own.put("heartbeat.interval.ms", 1000);
        // Half a second of snapshots shares one transaction and one flush of the disk.
        own.put("fetch.min.bytes", 1 << 20);
        own.put("fetch.max.wait.ms", 500);
        own.put("max.partition.fetch.bytes", 1 << 20);
        Map<String, Object> all = kafka.consumerSettings(own);
        // The connector expects each setting that it looks up to be a string.
        all.replaceAll((name, value) -> value.toString());
        return all;
    }
}
