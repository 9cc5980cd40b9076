package dev.permeate.gateway.application.outgoing;

import dev.permeate.bus.kafka.NotSentException;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.reactive.messaging.OutgoingMessageMetadata;
import io.smallrye.reactive.messaging.annotations.EmitterFactoryFor;
import io.smallrye.reactive.messaging.kafka.KafkaConnector;
import io.smallrye.reactive.messaging.kafka.KafkaProducer;
import io.smallrye.reactive.messaging.kafka.impl.KafkaSendingThread;
import io.smallrye.reactive.messaging.providers.DefaultEmitterConfiguration;
import io.smallrye.reactive.messaging.providers.extension.EmitterImpl;
import io.smallrye.reactive.messaging.providers.impl.Configs;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.ApiException;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.Message;

/**
 * An emitter and the connector's producer behind it. They are joined here and not with {@code @Channel}, because a
 * declared channel keeps one producer for good, and a producer has to be replaced when the host's clock is set back.
 */
final class OutgoingChannel {
    /** The emitter buffers this many records, and as many again may be waiting for the broker's answer. */
    static final int MAX_WAITING = 10_000;

    private static final Duration CLOSING = Duration.ofMillis(200);

    private final EmitterImpl<ProducerRecord<String, byte[]>> emitter;
    private final KafkaProducer<String, byte[]> producer;
    private volatile boolean broken;

    /**
     * @param topic looked up at once, so that the first record does not wait for a connection
     * @param topicsExist records wait for it, or the broker might create a topic with the wrong number of partitions
     */
    @SuppressWarnings("unchecked") // The connector's subscriber takes any message.
    OutgoingChannel(KafkaConnector connector, Config config, String topic, Uni<?> topicsExist) {
        String name = topic + "-" + UUID.randomUUID();
        Config settings = Configs.override(
                Configs.outgoing(config, KafkaConnector.CONNECTOR_NAME, name),
                Map.of("max-inflight-messages", (long) MAX_WAITING));
        var sink = (Flow.Subscriber<Message<?>>) connector.getSubscriber(settings);
        producer = connector.getProducer(name);
        emitter = new EmitterImpl<>(
                new DefaultEmitterConfiguration(name, EmitterFactoryFor.Literal.EMITTER, null, null), MAX_WAITING);
        Multi.createFrom()
                .publisher(emitter.getPublisher())
                .onSubscription()
                .call(() -> topicsExist)
                .subscribe(sink);
        topicsExist.chain(() -> producer.partitionsFor(topic)).subscribe().with(found -> {}, unreachable -> {});
    }

    CompletableFuture<RecordMetadata> send(ProducerRecord<String, byte[]> record) {
        CompletableFuture<RecordMetadata> result = new CompletableFuture<>();
        OutgoingMessageMetadata<RecordMetadata> stored = new OutgoingMessageMetadata<>();
        try {
            emitter.send(Message.of(record)
                    .addMetadata(stored)
                    .withAck(() -> {
                        result.complete(stored.getResult());
                        return CompletableFuture.completedFuture(null);
                    })
                    .withNack(failure -> {
                        result.completeExceptionally(classify(failure));
                        return CompletableFuture.completedFuture(null);
                    }));
        } catch (IllegalStateException full) {
            result.completeExceptionally(new NotSentException("too many messages are waiting for Kafka"));
        }
        return result;
    }

    /** A record that the producer never took fails on the connector's thread, and any other on the producer's own. */
    private Throwable classify(Throwable failure) {
        if (!(Thread.currentThread() instanceof KafkaSendingThread)) {
            return failure;
        }
        // An ApiException is about this one record. After anything else, the producer refuses every record.
        if (!(failure instanceof ApiException)) {
            broken = true;
        }
        return new NotSentException(failure.toString());
    }

    boolean broken() {
        return broken;
    }

    /** Gives the producer a moment to finish, and fails whatever it has not sent by then. */
    void close() {
        // The connector closes a producer on its sending thread, which may be stuck in that very producer.
        Optional.ofNullable(producer.unwrap()).ifPresent(client -> client.close(CLOSING));
        // This ends that thread, once it has failed the records that were waiting for it.
        producer.runOnSendingThread(client -> {})
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .subscribe()
                .with(idle -> producer.close(), neverMade -> {});
    }
}
