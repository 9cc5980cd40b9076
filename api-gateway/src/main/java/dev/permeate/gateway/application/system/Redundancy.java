package dev.permeate.gateway.application.system;

import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.Heartbeat;
import dev.permeate.gateway.application.live.LiveFleet;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a client needs to choose between gateways. It names no unit, so anyone may know it. */
@Singleton
public final class Redundancy {
    /** How well this gateway knows the fleet's present state. */
    public enum Standing {
        CURRENT,
        CATCHING_UP,
        CUT_OFF
    }

    private final SystemStatus system;
    private final LiveFleet fleet;
    private final Publisher publisher;
    private final Vitals vitals;
    private volatile List<String> problems = List.of();

    Redundancy(SystemStatus system, LiveFleet fleet, Publisher publisher, Vitals vitals) {
        this.system = system;
        this.fleet = fleet;
        this.publisher = publisher;
        this.vitals = vitals;
        vitals.problems(() -> problems);
    }

    public Standing standing() {
        if (!publisher.reachable()) {
            return Standing.CUT_OFF;
        }
        return vitals.ready() && !fleet.isBehind() ? Standing.CURRENT : Standing.CATCHING_UP;
    }

    /** Tells the other gateways of this one's OPC UA server. */
    public void announce(Heartbeat.OpcUaEndpoint own) {
        vitals.serves(own);
    }

    /** Shows in health why this gateway's OPC UA server is not running. */
    public void announceFailure(String problem) {
        problems = List.of(problem);
    }

    public Optional<Heartbeat.OpcUaEndpoint> own() {
        return Optional.ofNullable(vitals.opcUaEndpoint());
    }

    /** The OPC UA servers of all gateways, in the same order on each. One that has gone stays listed for some minutes. */
    public List<Heartbeat.OpcUaEndpoint> servers() {
        Map<String, Heartbeat.OpcUaEndpoint> byUri = new TreeMap<>();
        Stream.concat(system.opcUaEndpoints().stream(), own().stream())
                .forEach(server -> byUri.put(server.applicationUri(), server));
        return List.copyOf(byUri.values());
    }
}
