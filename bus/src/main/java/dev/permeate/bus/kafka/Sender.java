package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jboss.logging.Logger;

/** Sends single messages to their topics, without ever blocking the caller. */
public interface Sender {
    /**
     * Completes, on Kafka's own thread, once the broker has the message. It fails with a {@link NotSentException} if
     * the message never left; after any other failure it may have arrived.
     */
    CompletableFuture<RecordMetadata> send(Message message);

    /** Whether Kafka answers what is sent. Heartbeats keep this true to within about five seconds. */
    boolean reachable();

    /** Sends a message, and only logs a failure. */
    default void post(Message message) {
        var unused = send(message).whenComplete((sent, failure) -> {
            if (failure != null) {
                Logger.getLogger(getClass())
                        .warnf(
                                "A record for %s was not delivered: %s",
                                Topic.of(message).name(), failure);
            }
        });
    }
}
