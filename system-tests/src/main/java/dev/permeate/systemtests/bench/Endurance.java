package dev.permeate.systemtests.bench;

import dev.permeate.simulator.LinkFault;
import dev.permeate.simulator.Watermaker;
import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.Stack;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The long run: one fleet, through five stretches that each add something to the scanning. */
final class Endurance {
    private static final int STREAM_MILLIS = 100;
    private static final int MOST_STOPS = 300;
    private static final int CLIENTS = 500;

    /** One unit's events take long to fill the kernel's buffers, so these clients ask for the whole fleet. */
    private static final int CLOGGED_CLIENTS = 5;

    /** Less than what two of those clients leave unread in a minute at 1,000 units. */
    private static final int CROWD_MEBIBYTES = 100;

    private static final int DRIFT_MILLIS = 100;

    private final ProducingFleet fleet;
    private final Stack stack;
    private final List<Watermaker> units;
    private final Duration tenth;
    private final Report report;
    private final List<Footprint> footprints = new ArrayList<>();

    private Endurance(ProducingFleet fleet, Duration duration, Report report) {
        this.fleet = fleet;
        this.stack = fleet.stack();
        this.units = fleet.units();
        this.tenth = duration.dividedBy(10);
        this.report = report;
    }

    /** Returns the usage while the fleet was only being scanned and watched. */
    static Footprint run(int size, Duration warmUp, Duration duration, Report report) {
        try (ProducingFleet fleet = ProducingFleet.start(size, warmUp)) {
            return new Endurance(fleet, duration, report).run();
        }
    }

    private Footprint run() {
        int failing = units.size() / 10;
        List<Watermaker> healthy = units.subList(0, units.size() - failing);
        Latencies overall = new Latencies();
        Footprint steady;
        Instant start;
        Schedule outage;
        try (LagWatch lag = new LagWatch(stack);
                StreamClient unused = StreamClient.timingScans(stack.url(), "", overall::addSince)) {
            start = Instant.now();
            steady = steady(stretch(3));
            Latencies queries = Probes.queries(stack, units, stretch(1));
            report.check(
                    "Scan until history gives it, worst",
                    queries.percentile(100),
                    "%,.0f ms",
                    Target.atMost(3000),
                    queries.summary());
            List<Watermaker> stopped = units.subList(0, Math.min(MOST_STOPS, units.size() * 3 / 10));
            report.checkP99("Stop request to first PLC write", Probes.stops(stack, stopped, stretch(2)), 150);
            crowd(stretch(2));
            outage = stretch(2);
            fail(units.subList(healthy.size(), units.size()));
            outage.awaitEnd();
            footprints.add(fleet.footprint());
            report.check(
                    "Rise of the lag over the run",
                    lag.rise(),
                    "%,.0f records",
                    fleet.steadyLag(),
                    Report.number("peak %,.0f", lag.peak()));
        }
        report.checkP99("Scan to stream client, whole run", overall, STREAM_MILLIS);
        Coverage rest = fleet.coverage(healthy, outage);
        Coverage all = fleet.coverage(units, new Schedule(start, outage.from())).plus(rest);
        report.check("Scans stored, whole run", all.percent(), "%.3f%%", ProducingFleet.STORED, all.summary());
        report.check(
                "Scans of the rest, a tenth dead or silent",
                rest.percent(),
                "%.3f%%",
                ProducingFleet.STORED,
                rest.summary());
        report.checkP99("Their intervals' distance from a second", fleet.drift(healthy, outage), DRIFT_MILLIS);
        memory(steady);
        return steady;
    }

    /** The memory is noted between stretches. */
    private Schedule stretch(int tenths) {
        footprints.add(fleet.footprint());
        return Schedule.starting(tenth.multipliedBy(tenths));
    }

    private Footprint steady(Schedule stretch) {
        Usage before = Usage.of(ProcessHandle.current());
        long logBefore = fleet.snapshotLogBytes();
        Footprint usage = fleet.usageOver(stretch);
        double logged = (double) fleet.snapshotLogBytes() - logBefore;
        report.note(
                "A snapshot in Kafka's log",
                Report.number(
                        "%.0f bytes",
                        logged
                                / units.size()
                                / Duration.between(stretch.from(), stretch.to()).toSeconds()));
        Usage own = Usage.of(ProcessHandle.current()).rateSince(before, Duration.between(stretch.from(), stretch.to()));
        report.note(
                "CPU of the stack, steady",
                Report.number("%.2f cores", usage.total().cpuSeconds()));
        report.note("CPU of the simulator and the clients", Report.number("%.2f cores", own.cpuSeconds()));
        return usage;
    }

    private void crowd(Schedule stretch) {
        Latencies latencies = new Latencies();
        List<StreamClient> clients = new ArrayList<>();
        double before = fleet.footprint().of(Child.GATEWAY).pss();
        try {
            for (int n = 0; n < CLOGGED_CLIENTS; n++) {
                clients.add(StreamClient.notReading(stack.url(), ""));
            }
            for (int n = 0; n < CLIENTS; n++) {
                String query = "?units=" + units.get(n % units.size()).id();
                clients.add(
                        n % 10 == 0
                                ? StreamClient.notReading(stack.url(), query)
                                : StreamClient.timingScans(stack.url(), query, latencies::addSince));
            }
            stretch.awaitEnd();
            report.checkP99("Scan to 500 clients, a tenth not reading", latencies, STREAM_MILLIS);
            report.check(
                    "Growth of the gateway's memory with them",
                    fleet.footprint().of(Child.GATEWAY).pss() - before,
                    "%.0f MiB",
                    Target.atMost(CROWD_MEBIBYTES),
                    Report.number(
                            "%.0f clogged streams closed",
                            stack.child(Child.GATEWAY)
                                    .metric("permeate_streams_dropped_total")
                                    .orElseThrow()));
        } finally {
            clients.forEach(StreamClient::close);
        }
    }

    private static void fail(List<Watermaker> failing) {
        int half = failing.size() / 2;
        failing.subList(0, half).forEach(Watermaker::powerOff);
        failing.subList(half, failing.size()).forEach(unit -> unit.inject(LinkFault.silence()));
    }

    private void memory(Footprint steady) {
        Footprint peak = Collections.max(
                footprints, Comparator.comparingDouble(one -> one.total().pss()));
        report.check(
                "Memory of the stack, highest PSS",
                peak.total().pss(),
                "%,.0f MiB",
                Target.atMost(2560),
                peak.rssRemark());
        peak.processes()
                .forEach((name, usage) -> report.note(
                        "  " + name,
                        String.format(
                                Locale.ROOT,
                                "PSS %.0f MiB, RSS %.0f MiB, %.0f microseconds a scan",
                                usage.pss(),
                                usage.rss(),
                                steady.of(name).cpuSeconds() * 1e6 / units.size())));
    }
}
