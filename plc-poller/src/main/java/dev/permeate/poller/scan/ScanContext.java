package dev.permeate.poller.scan;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.poller.input.LatestInputs;
import dev.permeate.poller.outbox.MessageSink;
import dev.permeate.poller.time.Timers;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.util.stream.IntStream;

/**
 * What every unit's scanner shares. The meters are totals over all units: a series for each unit would swamp Prometheus,
 * and diagnostics carry those figures.
 *
 * @param poller this replica's name
 */
record ScanContext(
        String poller,
        Clock clock,
        Timers timers,
        MessageSink sink,
        LatestInputs inputs,
        Timer scanTime,
        Counter overruns,
        Counter failures) {
    static ScanContext of(String poller, Clock clock, Timers timers, MessageSink sink, MeterRegistry registry) {
        Timer scanTime = Timer.builder("permeate.scan")
                .description("How long a scan that was answered took")
                .serviceLevelObjectives(IntStream.of(5, 20, 100, 250, 1000, 3000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
        Counter overruns = Counter.builder("permeate.scan.overruns")
                .description("Scans left out because the one before was still going")
                .register(registry);
        Counter failures = Counter.builder("permeate.scan.failures")
                .description("Scans with the link down, or with a request that failed")
                .register(registry);
        LatestInputs inputs = new LatestInputs(SharedClock.of(clock)::read);
        return new ScanContext(poller, clock, timers, sink, inputs, scanTime, overruns, failures);
    }
}
