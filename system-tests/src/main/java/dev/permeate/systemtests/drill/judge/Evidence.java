package dev.permeate.systemtests.drill.judge;

import java.time.Instant;
import java.util.List;

/**
 * All that the judge is told.
 *
 * @param pollerDeaths from each SIGKILL of a poller until it was ready again
 * @param controlOutages when a poller, an orchestrator or Kafka was dead or frozen
 * @param speed the simulator's
 */
public record Evidence(
        List<UnitLog> units,
        List<Span> pollerDeaths,
        List<Span> pollerFreezes,
        List<Span> gatewayFreezes,
        List<Span> controlOutages,
        double speed,
        Instant end) {}
