package dev.permeate.gateway.application.outgoing;

import dev.permeate.bus.kafka.Kafka;
import io.quarkus.arc.Unremovable;
import io.smallrye.reactive.messaging.ClientCustomizer;
import jakarta.inject.Singleton;
import java.util.Map;
import org.eclipse.microprofile.config.Config;

/**
 * Gives the channels' producers their settings as every other client gets them. The connector would pass on those that
 * must stay fixed, and would apply its own {@code retries=0} to the producer as well.
 */
@Singleton
@Unremovable
final class ProducerSettings implements ClientCustomizer<Map<String, Object>> {
    private final Kafka kafka;

    ProducerSettings(Kafka kafka) {
        this.kafka = kafka;
    }

    @Override
    public Map<String, Object> customize(String channel, Config config, Map<String, Object> fromConnector) {
        Map<String, Object> all = kafka.producerSettings(Map.of(
                "key.serializer", "org.apache.kafka.common.serialization.StringSerializer",
                "value.serializer", "org.apache.kafka.common.serialization.ByteArraySerializer"));
        // The connector expects text in every setting that it looks up.
        all.replaceAll((name, value) -> value.toString());
        return all;
    }
}
