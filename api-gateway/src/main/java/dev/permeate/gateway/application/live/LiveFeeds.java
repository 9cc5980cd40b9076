package dev.permeate.gateway.application.live;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Tail;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Topic;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Keeps the live fleet up to date with the fleet file, the snapshots, the state topics and the passing of time. */
@Singleton
final class LiveFeeds {
    private static final Duration STALENESS_CHECK = Duration.ofMillis(250);
    private static final Duration RECENT_DIAGNOSTICS = Duration.ofSeconds(10);

    private final LiveFleet fleet;
    private final FleetSource source;
    private final SnapshotFeed snapshots;
    private final Tail tail;

    LiveFeeds(
            LiveFleet fleet,
            FleetSource source,
            SnapshotFeed snapshots,
            Kafka kafka,
            Publisher publisher,
            Vitals vitals) {
        this.fleet = fleet;
        this.source = source;
        this.snapshots = snapshots;
        this.tail = new Tail("unit-state", kafka, publisher)
                .fromStart(Topic.OPERATIONS, fleet::accept)
                .fromStart(Topic.ALARMS, fleet::accept)
                .since(Topic.DIAGNOSTICS, RECENT_DIAGNOSTICS, fleet::accept);
        fleet.restoredWhen(tail::caughtUp);
        vitals.readyWhen(tail::caughtUp);
        vitals.aliveWhile(tail::alive);
        vitals.figure("lag", tail::lag);
    }

    void start(@Observes StartupEvent event, Vertx vertx) {
        source.onChange(fleet::configure);
        fleet.configure(source.current());
        snapshots.start();
        tail.start();
        vertx.setPeriodic(STALENESS_CHECK.toMillis(), timer -> fleet.expire());
    }

    void stop(@Observes ShutdownEvent event) {
        snapshots.stop();
        tail.close();
    }
}
