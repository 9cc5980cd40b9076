package dev.permeate.history.runs;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.keyscans.KeyScans;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the run log in step with the events and the scans. Wherever either has changed, it builds the log afresh from
 * both, so neither the order in which they come nor a repeat makes a difference.
 */
@Singleton
public final class LogWriter {
    private final HistoryDatabase database;
    private final KeyScans keyScans;
    private final FleetSource fleet;
    private final Clock clock;

    /** For the last run of a unit that has left the fleet, whose end comes after its profile has gone. */
    private final Map<String, RunRules> lastRules = new ConcurrentHashMap<>();

    LogWriter(HistoryDatabase database, KeyScans keyScans, FleetSource fleet, Clock clock) {
        this.database = database;
        this.keyScans = keyScans;
        this.fleet = fleet;
        this.clock = clock;
    }

    /**
     * Refreshes one unit whose log is behind, and gives false if there is none. The unit is picked at random, so that one
     * that always fails holds up no other.
     */
    public Uni<Boolean> refreshNext() {
        String behind = """
                select unit from (
                    (select unit from run_report where logged <> revision limit 100) union
                    (select distinct unit from key_scans where not logged limit 100)) behind
                order by random() limit 1""";
        return database.list(row -> row.getString(0), behind)
                .call(units -> Steps.each(units, this::refresh))
                .map(units -> !units.isEmpty());
    }

    /** Brings a unit's log up to its latest stored scan and event. */
    public Uni<Void> refresh(String unit) {
        RunRules rules = rules(unit);
        return (rules == null ? Steps.done() : chooseKeyScans(unit, rules.model()))
                .chain(() -> withLock(unit, rows -> write(rows, rules)));
    }

    private Uni<Void> chooseKeyScans(String unit, RunModel model) {
        return keyScans.staleHours(database, unit)
                .chain(hours -> Steps.each(
                        hours, hour -> withLock(unit, rows -> keyScans.choose(rows.sql(), unit, hour, model))));
    }

    private Uni<Void> withLock(String unit, Function<LogRows, Uni<Void>> work) {
        return database.inTransaction(sql -> LogRows.locked(sql, unit).chain(work::apply));
    }

    private @Nullable RunRules rules(String id) {
        fleet.current()
                .unit(id)
                .ifPresent(unit ->
                        lastRules.compute(id, (same, old) -> RunRules.of(unit).orElse(null)));
        return lastRules.get(id);
    }

    private Uni<Void> write(LogRows rows, @Nullable RunRules rules) {
        List<String> steps = rules == null ? List.of() : rules.stepNames();
        return RunReports.unlogged(rows.sql(), rows.unit()).chain(reports -> {
            Uni<Span> rebuilt = rules == null
                    ? keyScans.passOver(rows.sql(), rows.unit()).replaceWith(LogRebuild.NOTHING)
                    : new LogRebuild(rows, rules, keyScans, clock.millis()).rebuildChanged(reports);
            return rebuilt.chain(span -> Steps.each(reports, report -> log(rows, report, span, steps)));
        });
    }

    /** A report outside the rebuilt stretch has no scans to be matched with. It is logged as it is, and keeps its figures. */
    private static Uni<Void> log(LogRows rows, RunReports.Unlogged changed, Span rebuilt, List<String> steps) {
        RunReport report = changed.report();
        return (rebuilt.contains(report.started()) ? Steps.done() : rows.put(LogEntry.of(report.inOrder(steps))))
                .chain(() -> RunReports.markLogged(rows.sql(), rows.unit(), changed));
    }
}
