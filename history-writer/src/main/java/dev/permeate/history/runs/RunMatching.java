package dev.permeate.history.runs;

import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.history.keyscans.KeyScan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Matches the runs that the orchestrator reported with those that the scans show, so that each is logged once. A report
 * says who and why. The scans say when, as they may cover what the orchestrator never saw.
 */
final class RunMatching {
    /** The orchestrator also sees the replies to its writes, so its times may differ from the scans' by this much. */
    private static final long SLACK = 5_000;

    /** No run can end and another get under way in a gap as short as this. */
    private static final long SHORT_GAP = 30_000;

    /** How long a start or end that only the scans show is held back, in case its event is still on the way. */
    private static final long EVENT_DELAY = 10_000;

    /** An unreported run is under way while its last scan is no older than this. Live scans may be a minute late. */
    private static final long SCAN_DELAY = 60_000;

    private final RunRules rules;
    private final List<RunReport> reports;
    private final List<RunReport> unmatched;
    private final long now;

    private RunMatching(RunRules rules, List<RunReport> reports, long now) {
        this.rules = rules;
        this.reports = reports.stream()
                .map(report -> report.inOrder(rules.stepNames()))
                .sorted(Comparator.comparingLong(RunReport::started).thenComparing(RunReport::id))
                .toList();
        this.unmatched = new ArrayList<>(this.reports);
        this.now = now;
    }

    /** The whole log of a stretch of time, in order of start. It does not depend on the order of the reports. */
    static List<LogEntry> log(RunRules rules, List<RunReport> reports, List<KeyScan> scans, long now) {
        RunMatching matching = new RunMatching(rules, reports, now);
        List<LogEntry> scanned = matching.entries(matching.joined(ScannedRun.find(scans, rules)));
        List<LogEntry> unscanned = matching.unmatched.stream().map(LogEntry::of).toList();
        return WaterShares.share(rules, scanned, unscanned, scans).stream()
                .filter(entry -> entry.source() != LoggedRun.Source.SCANS || !matching.awaitsEvent(entry.started()))
                .sorted(Comparator.comparingLong(LogEntry::started))
                .toList();
    }

    private List<ScannedRun> joined(List<ScannedRun> parts) {
        List<ScannedRun> runs = new ArrayList<>();
        for (ScannedRun part : parts) {
            int last = runs.size() - 1;
            if (last >= 0 && part.mayContinue() && sameRun(runs.get(last), part)) {
                runs.set(last, runs.get(last).continuedBy(part));
            } else {
                runs.add(part);
            }
        }
        return runs;
    }

    private boolean sameRun(ScannedRun before, ScannedRun after) {
        boolean anotherBegins = reports.stream()
                .anyMatch(report -> report.started() > before.last() && report.started() <= after.last());
        boolean reportSpansGap = reports.stream()
                .anyMatch(report -> report.started() <= before.last() && coveredUntil(report) > after.first() + SLACK);
        return !anotherBegins && (reportSpansGap || after.first() - before.last() <= SHORT_GAP);
    }

    private List<LogEntry> entries(List<ScannedRun> runs) {
        List<LogEntry> entries = new ArrayList<>();
        RunReport goesOn = null;
        for (int i = 0; i < runs.size(); i++) {
            ScannedRun run = runs.get(i);
            List<RunReport> own = claim(run);
            RunReport last = own.isEmpty() ? goesOn : own.get(own.size() - 1);
            // One report can span two runs, if the standby between them shows only in backfill. Its end is the later's.
            boolean spansNext = last != null
                    && last.endSeen()
                    && i + 1 < runs.size()
                    && coveredUntil(last) > runs.get(i + 1).first() + SLACK;
            goesOn = spansNext ? last : null;
            LoggedEnding ending = spansNext ? scannedEnding(run, null) : ending(run, last);
            List<StepStart> steps = steps(run, own, ending);
            LogEntry entry = own.isEmpty()
                    ? LogEntry.unreported(rules.unit().id(), LoggedRun.Source.SCANS, run.first(), steps, ending)
                    : LogEntry.reported(own.get(0), Math.min(own.get(0).started(), run.first()), steps, ending);
            List<RunReport> ofItsEnd = spansNext || last == null ? List.of() : own.isEmpty() ? List.of(last) : own;
            entries.add(entry.withCauses(RunCauses.of(own, ofItsEnd)));
        }
        return entries;
    }

    /** Takes the run's reports. It has several if the orchestrator lost track of it and then took it for a new one. */
    private List<RunReport> claim(ScannedRun run) {
        List<RunReport> overlapping = unmatched.stream()
                .filter(report -> report.started() <= run.last()
                        && (coveredUntil(report) > run.first() || report.started() + SLACK >= run.first()))
                .toList();
        List<RunReport> own = new ArrayList<>();
        overlapping.stream()
                .min(Comparator.comparingLong(report -> Math.abs(report.started() - run.first())))
                .ifPresent(own::add);
        for (RunReport report : overlapping) {
            RunReport last = own.get(own.size() - 1);
            if (!last.endSeen() && report.started() > last.started()) {
                own.add(report);
            }
        }
        unmatched.removeAll(own);
        return own;
    }

    /** The end of the time that a report covers. A report without an end covers the time until the next one starts. */
    private long coveredUntil(RunReport report) {
        LoggedEnding ending = report.ending();
        if (ending != null) {
            return ending.time();
        }
        int next = reports.indexOf(report) + 1;
        return next < reports.size() ? reports.get(next).started() : Long.MAX_VALUE;
    }

    private @Nullable LoggedEnding ending(ScannedRun run, @Nullable RunReport report) {
        Long next = run.next();
        LoggedEnding reported = report == null ? null : report.ending();
        if (report == null || reported == null) {
            boolean underWay = next == null
                    ? report != null || Math.abs(now - run.last()) <= SCAN_DELAY
                    : report != null && awaitsEvent(next);
            return underWay ? null : scannedEnding(run, null);
        }
        if (next == null || (!run.endSeen() && reported.time() < next - SLACK)) {
            return reported.notBefore(run.last());
        }
        if (!reported.seen()) {
            return scannedEnding(run, reported.stoppedBy());
        }
        boolean sameMoment = Math.abs(reported.time() - next) <= SLACK;
        if (run.endSeen()) {
            return sameMoment
                    ? reported
                    : reported.time() < next ? reported.notBefore(next) : scannedEnding(run, reported.stoppedBy());
        }
        // Release 0.1.0 reported the time of the first scan after an outage as the end.
        long lastSeen = Math.max(run.last(), report.lastStep());
        return sameMoment && next - lastSeen > SHORT_GAP
                ? LoggedEnding.unseen(lastSeen, reported.stoppedBy())
                : reported;
    }

    private LoggedEnding scannedEnding(ScannedRun run, @Nullable String stoppedBy) {
        Long next = run.next();
        return next != null && run.endSeen()
                ? LoggedEnding.scanned(
                        next,
                        stoppedBy,
                        rules.endsByItself(run.steps(rules).get(0).name()))
                : LoggedEnding.unseen(run.last(), stoppedBy);
    }

    /** Each step starts when it was first seen, by either. */
    private List<StepStart> steps(ScannedRun run, List<RunReport> own, @Nullable LoggedEnding ending) {
        List<StepStart> all = new ArrayList<>(run.steps(rules));
        own.stream()
                .flatMap(report -> report.steps().stream())
                .filter(step -> (ending == null || step.millis() <= ending.time()) && !contradicts(run, step))
                .forEach(all::add);
        all.sort(Comparator.comparing(StepStart::started));
        List<StepStart> steps = new ArrayList<>();
        for (StepStart step : all) {
            if (steps.isEmpty() || !steps.get(steps.size() - 1).name().equals(step.name())) {
                steps.add(step);
            }
        }
        return steps;
    }

    /** Whether the scans show an earlier step after this one, as when its time is from after a step back of the clock. */
    private boolean contradicts(ScannedRun run, StepStart step) {
        int index = rules.stepNames().indexOf(step.name());
        return run.scans().stream()
                .filter(scan -> scan.time() > step.millis() + SLACK)
                .map(rules::stepIndex)
                .filter(later -> later >= 0)
                .findFirst()
                .filter(later -> later < index)
                .isPresent();
    }

    private boolean awaitsEvent(long time) {
        return Math.abs(now - time) < EVENT_DELAY;
    }
}
