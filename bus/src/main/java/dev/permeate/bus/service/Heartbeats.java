package dev.permeate.bus.service;

import dev.permeate.bus.clock.ClockProblems;
import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.ClusterWatch;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.contracts.message.Heartbeat;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Publishes the service's vitals, and uses each heartbeat to compare the service's clock with the broker's. */
@Singleton
final class Heartbeats {
    /** After every service's own start-up, so that the first heartbeat does not claim readiness too soon. */
    private static final int LAST = 10_000;

    private static final Duration SLEEP = Duration.ofMillis(200);

    private final Identity identity;
    private final Vitals vitals;
    private final Publisher publisher;
    private final Kafka kafka;
    private final SharedClock clock;
    private final ClusterWatch cluster;
    private final Worker worker = new Worker("heartbeat", this::beat);

    Heartbeats(
            Identity identity, Vitals vitals, Publisher publisher, Kafka kafka, FleetSource fleet, SharedClock clock) {
        this.kafka = kafka;
        this.identity = identity;
        this.vitals = vitals;
        this.publisher = publisher;
        this.clock = clock;
        this.cluster = new ClusterWatch(kafka);
        vitals.figure("fleet_units", () -> fleet.current().units().size());
        vitals.figure("fleet_crc", fleet::checksum);
        vitals.figure("fleet_revision", fleet::revision);
        vitals.figure("dead_letters", publisher::deadLetters);
        vitals.figure("clock_skew_ms", clock::skewMillis);
        vitals.figure("clock_steps", clock::steps);
        vitals.figure("kafka_reachable", () -> publisher.reachable() ? 1 : 0);
        vitals.problems(fleet::problems);
        vitals.problems(cluster::problems);
        vitals.problems(new ClockProblems(clock));
    }

    void start(@Observes @Priority(LAST) StartupEvent event) {
        cluster.start();
        worker.start();
    }

    void stop(@Observes ShutdownEvent event) {
        cluster.close();
        worker.close();
        var unused = send(heartbeat(Heartbeat.State.STOPPED));
    }

    private void beat(BooleanSupplier running) throws InterruptedException {
        CompletableFuture<?> sending = CompletableFuture.completedFuture(null);
        Heartbeat.State lastSent = Heartbeat.State.STOPPED;
        long due = System.nanoTime();
        long setBacks = 0;
        while (running.getAsBoolean()) {
            if (clock.hostSetBacks() != setBacks) {
                setBacks = clock.hostSetBacks();
                kafka.outdateClients();
                publisher.reconnect();
            }
            Heartbeat.State state = vitals.ready() ? Heartbeat.State.READY : Heartbeat.State.UNREADY;
            if (sending.isDone() && (state != lastSent || clock.unsettled() || System.nanoTime() - due >= 0)) {
                lastSent = state;
                due = System.nanoTime() + Heartbeat.PERIOD.toNanos();
                sending = send(heartbeat(state));
            }
            Thread.sleep(SLEEP.toMillis());
        }
    }

    /**
     * Every heartbeat goes to one partition, so that all services compare their clocks with the same broker's. On a topic
     * that was made without the broker's stamps, the host's own time comes back, and the service goes by that.
     */
    private CompletableFuture<?> send(Heartbeat heartbeat) {
        long sent = System.nanoTime();
        return publisher
                .send(new ProducerRecord<>(
                        Topic.HEARTBEATS.name(), 0, System.currentTimeMillis(), heartbeat.key(), Json.write(heartbeat)))
                .thenAccept(stored -> clock.compare(stored.timestamp(), Duration.ofNanos(System.nanoTime() - sent)));
    }

    private Heartbeat heartbeat(Heartbeat.State state) {
        return new Heartbeat(
                Message.VERSION,
                identity.service(),
                identity.instance(),
                clock.instant(),
                state,
                vitals.currentFigures(),
                vitals.currentProblems(),
                vitals.opcUaEndpoint());
    }
}
