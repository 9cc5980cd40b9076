package dev.permeate.history.runs;

import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Span;
import dev.permeate.history.keyscans.GallonCounter;
import dev.permeate.history.keyscans.GallonCounter.Rise;
import dev.permeate.history.keyscans.KeyScan;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives each rise of the counter to one run, or else to a row of its own, so that the log adds up to the counter. */
final class WaterShares {
    private WaterShares() {}

    /**
     * @param scanned the runs that the scans show
     * @param unscanned those that only events tell of
     * @return both with their gallons, and the counter's rows
     */
    static List<LogEntry> share(RunRules rules, List<LogEntry> scanned, List<LogEntry> unscanned, List<KeyScan> scans) {
        NavigableSet<Long> standby = times(scans, scan -> scan.idle(rules.model()));
        NavigableSet<Long> readings = times(scans, scan -> scan.gallons() != null && !scan.idle(rules.model()));
        List<LogEntry> runs =
                Stream.concat(scanned.stream(), unscanned.stream()).toList();
        Map<String, BigDecimal> made = new HashMap<>();
        List<Rise> left = new ArrayList<>();
        Rise previous = null;
        for (Rise rise : GallonCounter.rises(scans)) {
            Optional<LogEntry> maker = maker(runs, rise);
            if (maker.isEmpty() && previous != null && onlyTrails(previous, rise)) {
                maker = maker(runs, previous);
            }
            previous = rise;
            maker.ifPresent(run -> made.merge(run.id(), rise.gallons(), BigDecimal::add));
            // A scan that has no mode is of some other profile, and says nothing about runs.
            if (maker.isEmpty() && rise.to().hasMode()) {
                left.add(rise);
            }
        }
        List<LogEntry> log = new ArrayList<>();
        for (LogEntry run : runs) {
            boolean counted = anyWithin(readings, run.started(), run.until());
            log.add(run.withGallons(made.getOrDefault(run.id(), counted ? BigDecimal.ZERO : null)));
        }
        NavigableSet<Long> breaks = new TreeSet<>(standby);
        runs.forEach(run -> breaks.add(run.started()));
        log.addAll(counterRows(rules.unit().id(), left, breaks, runs));
        return log;
    }

    /** A rise across a gap is a run's only if that run lasted throughout. */
    private static Optional<LogEntry> maker(List<LogEntry> runs, Rise rise) {
        long from = rise.from().time();
        long to = rise.to().time();
        Optional<LogEntry> throughout =
                runs.stream().filter(run -> run.covers(from) && run.covers(to)).findFirst();
        if (throughout.isPresent() || !rise.withoutGap()) {
            return throughout;
        }
        return runs.stream()
                .filter(run -> from < run.until()
                        && (to > run.started()
                                || (to == run.started() && rise.to().hasMode())))
                .findFirst();
    }

    /** Whether a rise across a gap is small enough to be what the run made in two more scans, at the rate of its last. */
    private static boolean onlyTrails(Rise last, Rise rise) {
        long lastMillis = last.to().time() - last.from().time();
        long untilDue = Math.min(2 * lastMillis, rise.from().holdMillis());
        return last.withoutGap()
                && !rise.withoutGap()
                && last.to().equals(rise.from())
                && rise.gallons().doubleValue() * lastMillis <= last.gallons().doubleValue() * untilDue;
    }

    /** Rises share a row unless a run or a standby lies between them. */
    private static List<LogEntry> counterRows(
            String unit, List<Rise> rises, NavigableSet<Long> breaks, List<LogEntry> runs) {
        List<LogEntry> rows = new ArrayList<>();
        int first = 0;
        BigDecimal gallons = BigDecimal.ZERO;
        for (int i = 0; i < rises.size(); i++) {
            long to = rises.get(i).to().time();
            gallons = gallons.add(rises.get(i).gallons());
            long next = i + 1 < rises.size() ? rises.get(i + 1).from().time() : Long.MAX_VALUE;
            if (next == Long.MAX_VALUE || (next > to && anyWithin(breaks, to, next))) {
                Span span = between(runs, new Span(rises.get(first).from().time(), to));
                rows.add(LogEntry.unreported(
                                unit,
                                LoggedRun.Source.COUNTER,
                                span.from(),
                                List.of(),
                                LoggedEnding.unseen(span.to(), null))
                        .withGallons(gallons));
                first = i + 1;
                gallons = BigDecimal.ZERO;
            }
        }
        return rows;
    }

    /** The nearest good reading may lie some scans inside a run. The row leaves that time to the run. */
    private static Span between(List<LogEntry> runs, Span readings) {
        long from = readings.from();
        long to = readings.to();
        for (LogEntry run : runs) {
            from = run.covers(readings.from()) ? Math.max(from, run.until()) : from;
            to = run.covers(readings.to()) ? Math.min(to, run.started()) : to;
        }
        return from < to ? new Span(from, to) : readings;
    }

    private static boolean anyWithin(NavigableSet<Long> times, long from, long to) {
        Long first = times.ceiling(from);
        return first != null && first <= to;
    }

    private static NavigableSet<Long> times(List<KeyScan> scans, Predicate<KeyScan> wanted) {
        return scans.stream().filter(wanted).map(KeyScan::time).collect(Collectors.toCollection(TreeSet::new));
    }
}
