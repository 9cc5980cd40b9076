package dev.permeate.poller.scan;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.poller.endpoint.Device;
import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.input.LatestInputs;
import dev.permeate.poller.outbox.MessageSink;
import dev.permeate.poller.time.Timers;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The units that this poller scans, each at its own moment of the period so that the load is even. */
public final class Scanners implements AutoCloseable {
    private static final Duration DIAGNOSTICS_PERIOD = Duration.ofSeconds(10);
    private static final Duration FIRST_SCAN_WITHIN = Duration.ofSeconds(1);

    private final Timetable scanTimes = new Timetable(Duration.ofMillis(40));
    private final Timetable diagnosticsTimes = new Timetable(Duration.ofMillis(400));
    private final Map<String, UnitScanner> scanners = new ConcurrentHashMap<>();
    private final Map<String, Long> lastSnapshots = new HashMap<>();
    private final Timers timers = new Timers("scan-timer");
    private final long origin = System.nanoTime();
    private final Endpoints endpoints;
    private final ScanContext context;

    public Scanners(String poller, Endpoints endpoints, MessageSink sink, Clock clock, MeterRegistry registry) {
        this.endpoints = endpoints;
        this.context = ScanContext.of(poller, clock, timers, sink, registry);
    }

    /**
     * Scans exactly these from now on. A unit that has not changed keeps its schedule and its connection.
     *
     * @param partitions how many each topic has
     */
    public synchronized void scan(Collection<Unit> units, int partitions) {
        context.inputs().hold(units);
        IdentityHashMap<Profile, ScannedTags> byProfile = new IdentityHashMap<>();
        Set<String> leaving = new HashSet<>(scanners.keySet());
        for (Unit unit : units) {
            leaving.remove(unit.id());
            UnitScanner old = scanners.get(unit.id());
            if (old == null || !old.unit().equals(unit)) {
                // Opened before the old one closes, so that a connection that is still wanted stays up.
                Device device = endpoints.open(endpoints.protocols().addressOf(unit), unit.timeout());
                long last = old != null ? old.stop() : lastSnapshots.getOrDefault(unit.id(), 0L);
                ScannedTags tags = byProfile.computeIfAbsent(unit.profile(), ScannedTags::of);
                UnitScanner scanner = new UnitScanner(unit, device, tags, context, last);
                if (old != null) {
                    scanner.takeOverFrom(old);
                }
                start(scanner, partitions);
            }
        }
        for (String id : leaving) {
            lastSnapshots.put(id, Objects.requireNonNull(scanners.remove(id)).stop());
        }
    }

    private void start(UnitScanner scanner, int partitions) {
        scanners.put(scanner.unit().id(), scanner);
        int partition = Kafka.partitionOf(scanner.unit().id(), partitions);
        Duration period = scanner.unit().scan();
        if (period.compareTo(FIRST_SCAN_WITHIN) > 0) {
            timers.after(scanTimes.place(partition, partitions, FIRST_SCAN_WITHIN), scanner::tick);
        }
        repeat(scanner, period, scanTimes.place(partition, partitions, period), scanner::tick);
        repeat(
                scanner,
                DIAGNOSTICS_PERIOD,
                diagnosticsTimes.place(partition, partitions, DIAGNOSTICS_PERIOD),
                scanner::sendDiagnostics);
    }

    /** Runs the task at the same offset in each period. Runs that a pause of this process has missed are left out. */
    private void repeat(UnitScanner scanner, Duration period, Duration offset, Runnable task) {
        long wait = period.toNanos() - Math.floorMod(System.nanoTime() - origin - offset.toNanos(), period.toNanos());
        timers.after(Duration.ofNanos(wait), () -> {
            if (!scanner.stopped()) {
                repeat(scanner, period, offset, task);
                task.run();
            }
        });
    }

    public @Nullable UnitScanner of(String unit) {
        return scanners.get(unit);
    }

    public LatestInputs inputs() {
        return context.inputs();
    }

    public int units() {
        return scanners.size();
    }

    public long linksDown() {
        return scanners.values().stream()
                .filter(scanner -> scanner.whyDown() != null)
                .count();
    }

    @Override
    public void close() {
        scan(List.of(), 1);
        timers.close();
    }
}
