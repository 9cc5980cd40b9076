package dev.permeate.gateway.application.system;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Tail;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Heartbeat;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.contracts.message.Topic;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.live.DiagnosticsView;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.SteadyClock;
import dev.permeate.gateway.application.live.Units;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;

/** Tells how the whole system is, from the services' heartbeats and the units' links. */
@Singleton
public final class SystemStatus {
    /** @param problems why it is not healthy */
    public record SystemView(
            SystemHealth.Level status,
            Instant time,
            List<String> problems,
            List<Replicas.Replica> services,
            List<DiagnosticsView> links) {}

    private final Units units;
    private final Replicas replicas = new Replicas();
    private final LiveFleet fleet;
    private final Publisher publisher;
    private final SteadyClock clock;
    private final Tail tail;

    SystemStatus(Units units, LiveFleet fleet, Kafka kafka, Publisher publisher, Vitals vitals, SteadyClock clock) {
        this.units = units;
        this.fleet = fleet;
        this.publisher = publisher;
        this.clock = clock;
        this.tail = new Tail("heartbeats", kafka, publisher)
                .since(
                        Topic.HEARTBEATS,
                        Heartbeat.PERIOD.multipliedBy(2),
                        beat -> replicas.accept(beat, clock.millis()));
        vitals.readyWhen(tail::caughtUp);
        vitals.aliveWhile(tail::alive);
    }

    void start(@Observes StartupEvent event) {
        tail.start();
    }

    void stop(@Observes ShutdownEvent event) {
        tail.close();
    }

    /** Anyone may know this, so it takes no caller and gives no reasons. */
    public SystemHealth.Level verdict() {
        return health().status();
    }

    public SystemView describe(Caller caller) {
        List<DiagnosticsView> links =
                units.list(caller).stream().map(DiagnosticsView::of).toList();
        SystemHealth health = health();
        List<Replicas.Replica> services = replicas.at(clock.millis()).stream()
                .map(replica -> replica.withProblems(shown(caller, replica.problems())))
                .toList();
        return new SystemView(health.status(), clock.instant(), shown(caller, health.problems()), services, links);
    }

    /** The replicas that are ready and have another revision of the fleet, or none. */
    public List<Replicas.Replica> withOtherRevisionThan(long revision) {
        return replicas.at(clock.millis()).stream()
                .filter(replica -> replica.state() == Replicas.State.READY)
                .filter(replica -> replica.figures().getOrDefault("fleet_revision", 0L) != revision)
                .toList();
    }

    List<Heartbeat.OpcUaEndpoint> opcUaEndpoints() {
        return replicas.opcUaEndpoints();
    }

    /** A problem's text may name any unit, so only a caller who sees them all is shown it. */
    private static List<String> shown(Caller caller, List<String> problems) {
        return problems.isEmpty() || caller.units().isEmpty()
                ? problems
                : List.of("There is a problem, which a user who sees every unit can read here");
    }

    private SystemHealth health() {
        long linksNotUp = fleet.units().stream()
                .filter(unit -> unit.reading().link() != Link.UP)
                // A unit that is laid up is usually switched off.
                .filter(unit -> unit.automation().serviceState() != ServiceStatus.State.LAID_UP)
                .count();
        return SystemHealth.of(publisher.reachable(), replicas.at(clock.millis()), linksNotUp);
    }
}
