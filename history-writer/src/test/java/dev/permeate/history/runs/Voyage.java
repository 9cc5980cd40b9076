package dev.permeate.history.runs;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.history.keyscans.KeyScan;
import dev.permeate.history.keyscans.Thinning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A watermaker's past, scanned once a second from time 0. It makes a quarter of a gallon in each second of production. */
final class Voyage {
    static final int STANDBY = 2;
    static final int ALARM_LIST = 3;
    static final int PRIMING = 5;
    static final int PRODUCING = 7;
    static final int FLUSHING = 8;
    static final int SERVICE = 15;
    static final long LONG_AFTER = 1_000_000;

    static final RunRules RULES = RunRules.of(new Unit(
                    "u",
                    "u",
                    "plc.example",
                    502,
                    1,
                    ProfileLoader.builtIn("dts-watermaker"),
                    "boat",
                    Duration.ofSeconds(1),
                    Duration.ofSeconds(3),
                    Map.of()))
            .orElseThrow();

    final List<KeyScan> scans = new ArrayList<>();
    final List<RunReport> reports = new ArrayList<>();
    private double counter = 40_000;

    Voyage in(int mode, int seconds) {
        return in(mode, mode == PRODUCING, seconds);
    }

    Voyage in(int mode, boolean pump, int seconds) {
        for (int i = 0; i < seconds; i++) {
            scans.add(new KeyScan(scans.size() * 1000L, 6000, 0, true, mode, pump, counter));
            counter += pump ? 0.25 : 0;
        }
        return this;
    }

    /** Ten seconds of priming, the production, and ten of flush. */
    Voyage run(int productionSeconds) {
        return in(PRIMING, 10).in(PRODUCING, productionSeconds).in(FLUSHING, 10);
    }

    /** Takes out the scans from one second up to another. Call it once the voyage is complete. */
    Voyage outage(long from, long to) {
        scans.removeIf(scan -> scan.time() >= from * 1000 && scan.time() < to * 1000);
        return this;
    }

    Voyage reported(String id, long started, @Nullable LoggedEnding ending, StepStart... steps) {
        return reported(id, started, ending, RunCauses.NONE, steps);
    }

    Voyage reported(String id, long started, @Nullable LoggedEnding ending, RunCauses causes, StepStart... steps) {
        reports.add(new RunReport(id, "skipper", "api", started * 1000, List.of(steps), ending, causes));
        return this;
    }

    static LoggedEnding stopped(long second) {
        return new LoggedEnding(second * 1000, "stopped by command", "skipper");
    }

    static LoggedEnding unseen(long second) {
        return LoggedEnding.unseen(second * 1000, null);
    }

    List<KeyScan> keyScans() {
        return scans.stream()
                .collect(Collectors.groupingBy(scan -> scan.time() / Span.HOUR, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(hour -> Thinning.thin(hour).stream())
                .toList();
    }

    List<LogEntry> log(long nowSecond) {
        return RunMatching.log(RULES, reports, keyScans(), nowSecond * 1000);
    }

    /** Each row as its name, its seconds, its gallons and its ending. */
    List<String> told(long nowSecond) {
        return log(nowSecond).stream().map(Voyage::tell).toList();
    }

    List<String> told() {
        return told(LONG_AFTER);
    }

    private static String tell(LogEntry row) {
        LoggedEnding end = row.ending();
        return "%s %d-%s %s gal%s"
                .formatted(
                        row.source() == LoggedRun.Source.LIVE
                                ? row.id()
                                : row.source().text(),
                        row.started() / 1000,
                        end == null ? "" : end.time() / 1000,
                        row.gallons() == null
                                ? "?"
                                : row.gallons().stripTrailingZeros().toPlainString(),
                        end == null
                                ? ""
                                : ", " + end.reason() + (end.stoppedBy() == null ? "" : ": " + end.stoppedBy()));
    }
}
