package dev.permeate.history.runs;

import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Span;
import dev.permeate.history.database.Sql;
import io.smallrye.mutiny.Uni;
import java.util.List;

/** One unit's rows of the run log, within a transaction. */
record LogRows(Sql sql, String unit) {
    /** Times at rest that no report covers. The log on one side of such a time does not depend on the other. */
    private static final String AT_REST = """
            select at_rest from key_scans where unit = $1 and at_rest is not null and not coalesce((
                select ended is null or ended >= at_rest from run_report
                where unit = $1 and started <= at_rest order by started desc limit 1), false)
            """;

    /** Keeps other queries and replicas from writing this unit's log until the transaction ends. */
    static Uni<LogRows> locked(Sql sql, String unit) {
        return sql.run("select 1 from pg_advisory_xact_lock(hashtext('permeate run'), hashtext($1))", unit)
                .replaceWith(new LogRows(sql, unit));
    }

    /** The stretch of the log that a change within this span can affect, as far as it can still be rebuilt. */
    Uni<Span> around(Span changed) {
        Uni<Long> from = atRest(
                "and hour < $2 order by hour desc limit 1", Span.floor(changed.from(), Span.HOUR), Span.ALL.from());
        Uni<Long> to = atRest("and hour >= $2 order by hour limit 1", changed.to(), Span.ALL.to());
        return from.chain(start -> to.map(end -> new Span(start, end)))
                .chain(span -> rebuildableSince().map(since -> new Span(Math.max(span.from(), since), span.to())));
    }

    private Uni<Long> atRest(String which, long time, long ifNone) {
        return sql.first(row -> Sql.millis(row, 0), AT_REST + which, unit, Sql.time(time))
                .map(found -> found.orElse(ifNone));
    }

    /** A run that began before the oldest key scans is left as it is, unless it is still under way. */
    private Uni<Long> rebuildableSince() {
        return sql.one(row -> Sql.millis(row, 0), """
                select coalesce((
                    select case when ended is null then started else greatest(ended, log_since) end from run
                    where unit = $1 and started < log_since order by started desc limit 1), log_since)
                from horizon""", unit);
    }

    Uni<Void> removeOthers(Span span, List<LogEntry> kept) {
        return sql.run(
                "delete from run where unit = $1 and started >= $2 and started < $3 and id <> all($4)",
                unit,
                Sql.time(span.from()),
                Sql.time(span.to()),
                kept.stream().map(LogEntry::id).toArray(String[]::new));
    }

    /** True if the row is new or has changed. Gallons that are not known stay as they were. */
    Uni<Boolean> put(LogEntry entry) {
        LoggedEnding ending = entry.ending();
        return sql.count(
                        """
                                insert into run (key, unit, id, source, user_name, initiated_by, started, steps,
                                                 ended, end_reason, stopped_by, gallons, start_cause, reported_stop_cause)
                                values (nextval('run_key'), $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
                                on conflict (id, unit) do update
                                set (user_name, initiated_by, started, steps, ended, end_reason, stopped_by, gallons,
                                     start_cause, reported_stop_cause, figures_kept)
                                    = ($4, $5, $6, $7, $8, $9, $10, coalesce($11, run.gallons), $12, $13, false)
                                where (run.user_name, run.initiated_by, run.started, run.steps, run.ended, run.end_reason,
                                       run.stopped_by, run.gallons, run.start_cause, run.reported_stop_cause)
                                    is distinct from ($4, $5, $6, $7, $8, $9, $10, coalesce($11, run.gallons), $12, $13)""",
                        unit,
                        entry.id(),
                        entry.source().text(),
                        entry.user(),
                        entry.initiatedBy(),
                        Sql.time(entry.started()),
                        StepStart.write(entry.steps()),
                        ending == null ? null : Sql.time(ending.time()),
                        ending == null ? null : ending.reason(),
                        ending == null ? null : ending.stoppedBy(),
                        entry.gallons() == null ? null : entry.gallons().doubleValue(),
                        entry.causes().start(),
                        entry.causes().stop())
                .map(rows -> rows > 0);
    }

    Uni<Void> putFigures(LogEntry entry, RunFigures figures) {
        LoggedRun.Tds tds = figures.tds();
        return sql.run(
                """
                update run set tds_min = $3, tds_max = $4, tds_mean = $5, flow_per_psi = $6
                where unit = $1 and id = $2 and not figures_kept""",
                unit,
                entry.id(),
                tds == null ? null : tds.min(),
                tds == null ? null : tds.max(),
                tds == null ? null : tds.mean(),
                figures.flowPerPsi());
    }

    Uni<Void> putUpkeepFigures(LogEntry entry, UpkeepFigures figures) {
        return sql.run(
                """
                update run set pump_seconds = $3, steady_tds = $4, celsius = $5, feed_first = $6, feed_last = $7
                where unit = $1 and id = $2""",
                unit,
                entry.id(),
                figures.pumpSeconds(),
                figures.tds(),
                figures.celsius(),
                figures.feedFirst(),
                figures.feedLast());
    }
}
