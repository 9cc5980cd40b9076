package dev.permeate.gateway.application.system;

import dev.permeate.contracts.message.Named;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The verdict on the whole system.
 *
 * @param problems why it is not healthy, one sentence each
 */
public record SystemHealth(Level status, List<String> problems) {
    static final List<String> SERVICES =
            List.of("plc-poller", "dts-orchestrator", "alarm-service", "history-writer", "api-gateway");

    public enum Level implements Named {
        HEALTHY,
        DEGRADED,
        UNHEALTHY
    }

    /** A replica that has gone is no problem while another of its service is ready. */
    static SystemHealth of(boolean kafkaReachable, List<Replicas.Replica> replicas, long linksNotUp) {
        if (!kafkaReachable) {
            return new SystemHealth(Level.UNHEALTHY, List.of("Kafka cannot be reached"));
        }
        Set<String> problems = new LinkedHashSet<>();
        for (String service : SERVICES) {
            if (replicas.stream().noneMatch(r -> r.service().equals(service) && r.state() == Replicas.State.READY)) {
                problems.add("No " + service + " is ready");
            }
        }
        for (Replicas.Replica replica : replicas) {
            if (replica.state() == Replicas.State.READY || replica.state() == Replicas.State.UNREADY) {
                problems.addAll(replica.problems());
            }
        }
        if (linksNotUp > 0) {
            problems.add(linksNotUp == 1 ? "1 unit's link is not up" : linksNotUp + " units' links are not up");
        }
        return new SystemHealth(problems.isEmpty() ? Level.HEALTHY : Level.DEGRADED, List.copyOf(problems));
    }
}
