package dev.permeate.history.retention;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Partitions;
import dev.permeate.history.database.Partitions.Partition;
import dev.permeate.history.database.Sql;
import dev.permeate.history.maintenance.DueItems;
import dev.permeate.history.maintenance.RunTotals;
import dev.permeate.history.membrane.Membranes;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** Removes what has outlived its {@link Retention}. Any number of replicas may do so at once. */
@Singleton
public final class Purge {
    private static final Logger LOG = Logger.getLogger(Purge.class);
    private static final String OLD = "started < $1 and coalesce(ended, started) < $1";

    private final HistoryDatabase database;
    private final Retention retention;
    private final Membranes membranes;
    private final DueItems maintenance;
    private final Clock clock;
    private final Partitions scans;
    private final Partitions summaries;

    Purge(HistoryDatabase database, Retention retention, Membranes membranes, DueItems maintenance, Clock clock) {
        this.database = database;
        this.retention = retention;
        this.membranes = membranes;
        this.maintenance = maintenance;
        this.clock = clock;
        scans = Partitions.ofScans(database);
        summaries = Partitions.ofSummaries(database);
    }

    public Uni<Void> run() {
        return StoredClockHistory.update(database, clock)
                .invoke(retention::follow)
                .chain(() -> purgeEvents(retention.eventsSince()))
                .chain(() -> purgeKeyScans(Math.max(retention.runsSince(), retention.summariesSince())))
                .chain(() -> purgeRuns(retention.runsSince()))
                .chain(() -> forEachBefore(scans, retention.rawSince(), this::dropScans))
                .chain(() -> forEachBefore(summaries, retention.summariesSince(), this::dropSummaries));
    }

    private Uni<Void> purgeEvents(long since) {
        return database.run(
                "delete from event where key in (select key from event where time < $1 order by time limit 50000)",
                Sql.time(since));
    }

    private Uni<Void> purgeKeyScans(long since) {
        return database.run("""
                with gone as (delete from key_scans where hour <= $1 returning hour)
                update horizon set log_since = greatest(log_since, (select max(hour) + interval '1 hour' from gone))
                where exists (select from gone)""", Sql.time(since - Span.HOUR));
    }

    private Uni<Void> purgeRuns(long since) {
        String deleteReports = """
                delete from run_report report where %s
                and not exists (select from run where id = report.id and unit = report.unit)""".formatted(OLD);
        return database.list(
                        row -> row.getString(0),
                        "select distinct unit from run where not spared and " + OLD,
                        Sql.time(since))
                .chain(units -> Steps.each(units, unit -> purgeRuns(unit, Sql.time(since))))
                .chain(() -> database.run(deleteReports, Sql.time(since)));
    }

    /** The runs that membrane advice and filter warnings rest on are spared, or the advice would go with them. */
    private Uni<Void> purgeRuns(String unit, OffsetDateTime since) {
        return membranes
                .runsBehindAdvice(unit)
                .chain(some -> maintenance
                        .runsBehindWarnings(unit)
                        .map(more -> Stream.concat(some.stream(), more.stream()).toArray(String[]::new)))
                .call(needed -> database.run(
                        "update run set spared = id = any($3) where unit = $2 and " + OLD, since, unit, needed))
                .chain(needed -> database.run(
                        RunTotals.deleteRunsWhere("unit = $2 and id <> all($3) and " + OLD), since, unit, needed));
    }

    private Uni<Void> forEachBefore(Partitions partitions, long since, Function<Partition, Uni<?>> step) {
        return partitions
                .all(database)
                .chain(all -> Steps.each(
                        all.stream().filter(one -> one.span().to() <= since).toList(), step));
    }

    /** Checks once more under the lock, because a late scan may just have come. */
    private Uni<Void> dropScans(Partition day) {
        String moveHorizon = "update horizon set scans_since = greatest(scans_since, $1)";
        Function<Sql, Uni<Boolean>> release = sql -> isProcessed(sql, day)
                .call(processed ->
                        processed ? sql.run(moveHorizon, Sql.time(day.span().to())) : Steps.done());
        return isProcessed(database, day).chain(processed -> processed ? drop("scan", day, release) : Steps.done());
    }

    private Uni<Void> dropSummaries(Partition month) {
        return drop("summary", month, sql -> Uni.createFrom().item(true));
    }

    /** Whether the summaries and the run log have all that they need of a day's scans. */
    private static Uni<Boolean> isProcessed(Sql sql, Partition day) {
        String waiting = """
                select 1 from pending_hour where hour between $1 and $2 union all
                select 1 from key_scans where not logged and hour between $1 and $2 union all
                select 1 from run_report where logged <> revision and started < $2 and ended >= $1
                limit 1""";
        return sql.count(
                        waiting,
                        Sql.time(day.span().from()),
                        Sql.time(day.span().to()))
                .map(rows -> rows == 0);
    }

    /** Writers queue behind the lock. So if a long query or a backup holds the table, this gives up until the next round. */
    private Uni<Void> drop(String table, Partition partition, Function<Sql, Uni<Boolean>> mayDrop) {
        return database.inTransaction(sql -> sql.run("set local lock_timeout = '500ms'")
                        .chain(() -> sql.run("lock table only " + table + " in access exclusive mode"))
                        .chain(() -> mayDrop.apply(sql))
                        .call(may -> may ? sql.run("drop table if exists " + partition.name()) : Steps.done()))
                .invoke(dropped -> {
                    if (dropped) {
                        LOG.infof("Retention has dropped %s", partition.name());
                    }
                })
                .replaceWithVoid();
    }
}
