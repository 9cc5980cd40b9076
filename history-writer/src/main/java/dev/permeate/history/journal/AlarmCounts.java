package dev.permeate.history.journal;

import dev.permeate.contracts.history.AlarmStatistics;
import dev.permeate.contracts.history.AlarmStatistics.Frequent;
import dev.permeate.contracts.history.AlarmStatistics.Standing;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.Span;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;

/** Works out from the journal how often alarms came, and how long they stood. */
@Singleton
public final class AlarmCounts {
    private static final String ACTIVATIONS = """
            from event where alarm_change = 'activated' and time >= $1 and time < $2
            and ($3::text[] is null or unit = any($3))
            """;

    private static final String TOTAL_AND_PEAK =
            "select coalesce(sum(n), 0)::bigint, coalesce(max(n), 0) from (select count(*) as n " + ACTIVATIONS
                    + "group by date_bin('10 minutes', time, 'epoch')) periods";

    private static final String FREQUENT =
            "select unit, alarm, count(*) " + ACTIVATIONS + "group by 1, 2 order by 3 desc, 1, 2 limit $4";

    /** The same condition as the index {@code event_alarm_edges} has. */
    private static final String IS_EDGE = "alarm_change in ('activated', 'cleared', 'disabled', 'removed')";

    /**
     * An activation stands until the alarm's next edge. One from before the range counts if it was the last edge
     * before it; {@code alarms} hops along the index to find each alarm without reading years of events. One that
     * was found in backfill and never cleared there has no known length.
     */
    private static final String STANDING = """
            with recursive alarms as (
                (select unit, alarm from event where %1$s order by unit, alarm limit 1)
                union all
                select following.* from alarms, lateral (
                    select unit, alarm from event where %1$s and (unit, alarm) > (alarms.unit, alarms.alarm)
                    order by unit, alarm limit 1) following),
            edges as (
                select key, unit, alarm, time, alarm_change, details from event
                where %1$s and time >= $1 and time < $2
                union all
                select earlier.* from alarms, lateral (
                    select key, unit, alarm, time, alarm_change, details from event
                    where %1$s and unit = alarms.unit and alarm = alarms.alarm and time < $1
                    order by time desc, key desc limit 1) earlier),
            standing as (
                select unit, alarm, time, details, (
                    select time from event
                    where %1$s and unit = edges.unit and alarm = edges.alarm and (time, key) > (edges.time, edges.key)
                    order by time, key limit 1) as until
                from edges where alarm_change = 'activated' and ($3::text[] is null or unit = any($3))),
            longest as (
                select distinct on (unit, alarm) unit, alarm, time, until, coalesce(until, $4) - time as length
                from standing where until is not null or details::jsonb ->> 'historical' is distinct from 'true'
                order by unit, alarm, length desc)
            select unit, alarm, time, until from longest order by length desc, unit, alarm limit $5""".formatted(IS_EDGE);

    private final HistoryDatabase database;
    private final Clock clock;

    AlarmCounts(HistoryDatabase database, Clock clock) {
        this.database = database;
        this.clock = clock;
    }

    public Uni<AlarmStatistics> statistics(HistoryQuery.Alarms query) {
        String[] ids = query.units() == null ? null : query.units().ids().toArray(String[]::new);
        Span range = query.range();
        long limit = query.limit();
        OffsetDateTime from = Sql.time(range.from());
        OffsetDateTime to = Sql.time(range.to());
        long now = clock.millis();
        Uni<Row> totals = database.one(row -> row, TOTAL_AND_PEAK, from, to, ids);
        Uni<List<Frequent>> frequent = database.list(
                row -> new Frequent(row.getString(0), row.getString(1), row.getLong(2)),
                FREQUENT,
                from,
                to,
                ids,
                limit);
        Uni<List<Standing>> standing =
                database.list(row -> standing(row, now), STANDING, from, to, ids, Sql.time(now), limit);
        // One at a time, so that a query takes only one of the pool's connections.
        return Uni.combine()
                .all()
                .unis(totals, frequent, standing)
                .usingConcurrencyOf(1)
                .with((counts, most, longest) -> {
                    double perHour = (double) counts.getLong(0) * Span.HOUR / range.length();
                    return new AlarmStatistics(
                            from.toInstant(),
                            to.toInstant(),
                            counts.getLong(0),
                            perHour,
                            counts.getLong(1),
                            most,
                            longest);
                });
    }

    private static Standing standing(Row row, long now) {
        long since = Sql.millis(row, 2);
        boolean active = row.getValue(3) == null;
        long end = active ? Math.max(now, since) : Sql.millis(row, 3);
        return new Standing(
                row.getString(0),
                row.getString(1),
                Instant.ofEpochMilli(since),
                active ? null : Instant.ofEpochMilli(end),
                (end - since) / 1000.0,
                active);
    }
}
