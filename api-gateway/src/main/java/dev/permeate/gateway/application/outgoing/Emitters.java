package dev.permeate.gateway.application.outgoing;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Sender;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.KafkaConnector;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.spi.Connector;

/** Sends the gateway's messages. Commands have a channel to themselves, so that no other traffic holds up a stop. */
@Singleton
public final class Emitters implements Sender {
    private static final Duration CHECK = Duration.ofMillis(200);

    private final Kafka kafka;
    private final Publisher heartbeats;
    private final Clock clock;
    private final Function<Topic<?>, OutgoingChannel> opener;
    private final CompletableFuture<Boolean> topicsExist = new CompletableFuture<>();
    private final Worker worker = new Worker("emitters", this::maintain);
    private volatile OutgoingChannel commands;
    private volatile OutgoingChannel others;

    Emitters(
            @Connector(KafkaConnector.CONNECTOR_NAME) KafkaConnector connector,
            Config config,
            Kafka kafka,
            Publisher heartbeats,
            Vitals vitals,
            Clock clock) {
        this.kafka = kafka;
        this.heartbeats = heartbeats;
        this.clock = clock;
        opener = topic -> new OutgoingChannel(
                connector, config, topic.name(), Uni.createFrom().completionStage(topicsExist));
        commands = opener.apply(Topic.COMMANDS);
        others = opener.apply(Topic.EVENTS);
        vitals.readyWhen(topicsExist::isDone);
        vitals.aliveWhile(worker::alive);
    }

    void start(@Observes StartupEvent event) {
        worker.start();
    }

    void stop(@Observes ShutdownEvent event) {
        worker.close();
    }

    /** The record is dated by the service's clock, because a broker refuses one that is dated far ahead. */
    @Override
    public CompletableFuture<RecordMetadata> send(Message message) {
        OutgoingChannel channel = message instanceof Command ? commands : others;
        return channel.send(new ProducerRecord<>(
                Topic.of(message).name(), null, clock.millis(), message.key(), Json.write(message)));
    }

    /** The emitters may be idle for days, so this goes by the heartbeats. */
    @Override
    public boolean reachable() {
        return heartbeats.reachable();
    }

    private void maintain(BooleanSupplier running) throws InterruptedException {
        long seen = kafka.clientsOutdated();
        while (running.getAsBoolean()) {
            long outdated = kafka.clientsOutdated();
            if (topicsExist.isDone()) {
                renew(outdated != seen);
            } else if (kafka.partitions().isPresent()) {
                topicsExist.complete(true);
            }
            seen = outdated;
            Thread.sleep(CHECK.toMillis());
        }
    }

    /** The connector never forgets a channel, so a broken one is replaced only when a new one can be expected to work. */
    private void renew(boolean outdated) {
        if (outdated || (commands.broken() && reachable())) {
            OutgoingChannel old = commands;
            commands = opener.apply(Topic.COMMANDS);
            old.close();
        }
        if (outdated || (others.broken() && reachable())) {
            OutgoingChannel old = others;
            others = opener.apply(Topic.EVENTS);
            old.close();
        }
    }
}
