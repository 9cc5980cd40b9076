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
import java.util.Map;

/** Keeps the live fleet up to date with the fleet file, the snapshots, the state topics and the passing of time. */
@Singleton
final class LiveFeeds {
    private static final Duration STALENESS_CHECK = Duration.ofMillis(250);
    private static final Duration RECENT_DIAGNOSTICS = Duration.ofSeconds(10);
    private static final int USUAL_LAG = 500;
    private static final int USUAL_LAG_PER_UNIT = 3;
    private static final Map<String, Object> SNAPSHOT_SETTINGS =
            Map.of("auto.offset.reset", "latest", "max.partition.fetch.bytes", 256 << 10);

    private final LiveFleet fleet;
    private final FleetSource source;
    private final Tail snapshots;
    private final Tail states;

    LiveFeeds(LiveFleet fleet, FleetSource source, Kafka kafka, Publisher publisher, SteadyClock clock, Vitals vitals) {
        this.fleet = fleet;
        this.source = source;
        this.snapshots = new Tail("snapshots", kafka, publisher, SNAPSHOT_SETTINGS)
                .raw(
                        Topic.SNAPSHOTS,
                        (ends, firstSince) ->
                                SnapshotStart.offsets(source.current(), clock.instant(), ends, firstSince),
                        value -> fleet.accept(ReceivedSnapshot.read(value, clock)));
        this.states = new Tail("unit-state", kafka, publisher)
                .fromStart(Topic.OPERATIONS, fleet::accept)
                .fromStart(Topic.ALARMS, fleet::accept)
                .since(Topic.DIAGNOSTICS, RECENT_DIAGNOSTICS, fleet::accept);
        fleet.restoredWhen(states::caughtUp);
        fleet.behindWhen(() -> snapshots.lag() + states.lag()
                > USUAL_LAG + (long) USUAL_LAG_PER_UNIT * fleet.units().size());
        vitals.readyWhen(() -> snapshots.caughtUp() && states.caughtUp());
        vitals.aliveWhile(() -> snapshots.alive() && states.alive());
        vitals.figure("lag", states::lag);
    }

    void start(@Observes StartupEvent event, Vertx vertx) {
        source.onChange(fleet::configure);
        fleet.configure(source.current());
        snapshots.start();
        states.start();
        vertx.setPeriodic(STALENESS_CHECK.toMillis(), timer -> fleet.expire());
    }

    void stop(@Observes ShutdownEvent event) {
        snapshots.close();
        states.close();
    }
}
