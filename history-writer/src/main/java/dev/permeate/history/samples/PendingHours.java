package dev.permeate.history.samples;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.database.Sql;
import io.smallrye.mutiny.Uni;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * The hours that wait to be summarised. An hour's row is also its lock: a writer holds it until its scans are
 * committed, and the summariser while it reads them, so no scan slips between a summary and the removal of the row.
 */
final class PendingHours {
    record UnitHour(int unit, long hour) {
        static UnitHour at(int unit, long time) {
            return new UnitHour(unit, Span.floor(time, Span.HOUR));
        }
    }

    private PendingHours() {}

    /**
     * An hour falls due once it is over and no scan has come for a second. Units take turns over the first twenty
     * minutes, so that the load is even. Rows are locked in one order, so that writers cannot deadlock.
     */
    static Uni<Void> mark(Sql sql, Collection<UnitHour> hours) {
        return sql.run(
                """
                insert into pending_hour (unit_key, hour, due)
                select unit_key, hour, greatest(now() + interval '1 second',
                                                hour + (3660 + unit_key::bigint * 37 % 1200) * interval '1 second')
                from unnest($1::integer[], $2::timestamptz[]) as marked (unit_key, hour)
                order by unit_key, hour
                on conflict (unit_key, hour) do update set due = excluded.due where pending_hour.due < excluded.due""",
                hours.stream().map(UnitHour::unit).toArray(Integer[]::new),
                hours.stream().map(hour -> Sql.time(hour.hour())).toArray(OffsetDateTime[]::new));
    }

    /** Removes and gives the hour that has been due longest. A rollback puts it back. */
    static Uni<Optional<UnitHour>> take(Sql sql) {
        return sql.first(row -> new UnitHour(row.getInteger(0), Sql.millis(row, 1)), """
                delete from pending_hour where (unit_key, hour) = (
                    select unit_key, hour from pending_hour where due <= now()
                    order by due limit 1 for update skip locked)
                returning unit_key, hour""");
    }

    static Uni<Void> postpone(Sql sql, UnitHour hour) {
        return sql.run(
                "update pending_hour set due = now() + interval '5 seconds' where unit_key = $1 and hour = $2",
                hour.unit(),
                Sql.time(hour.hour()));
    }

    /** The pending hours that overlap the span and still have all their scans. */
    static Uni<List<Long>> within(Sql sql, int unit, Span span) {
        return sql.list(
                row -> Sql.millis(row, 0),
                """
                select hour from pending_hour, horizon
                where unit_key = $1 and hour >= $2 and hour < $3 and hour >= scans_since""",
                unit,
                Sql.time(Span.floor(span.from(), Span.HOUR)),
                Sql.time(span.to()));
    }

    static Uni<Long> overdue(Sql sql) {
        return sql.one(row -> row.getLong(0), "select count(*) from pending_hour where due <= now()");
    }
}
