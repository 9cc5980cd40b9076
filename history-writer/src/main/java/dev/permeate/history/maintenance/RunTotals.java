package dev.permeate.history.maintenance;

import dev.permeate.history.database.Sql;
import io.smallrye.mutiny.Uni;
import java.time.Instant;

/** Adds up the pump's hours and the water of a unit's runs, those that retention has removed included. */
public final class RunTotals {
    /** Without scans of its pump, a whole run counts. A row of the counter's is no run, and its length says nothing. */
    public static final String SECONDS = """
            coalesce(pump_seconds, case when source <> 'counter' then date_part('epoch', ended - started) end, 0)""";

    record Use(double hours, double gallons) {}

    private RunTotals() {}

    /** A statement that deletes the runs for which the condition holds, and keeps their totals for each day. */
    public static String deleteRunsWhere(String condition) {
        return """
                with gone as (delete from run where %s returning *)
                insert into purged_use (unit, day, started, ended, seconds, gallons)
                select unit, date_bin('1 day', started, 'epoch'), min(started), max(coalesce(ended, started)),
                       sum(%s), coalesce(sum(gallons), 0)
                from gone group by 1, 2
                on conflict (unit, day) do update set (started, ended, seconds, gallons) = (
                    least(purged_use.started, excluded.started), greatest(purged_use.ended, excluded.ended),
                    purged_use.seconds + excluded.seconds, purged_use.gallons + excluded.gallons)""".formatted(condition, SECONDS);
    }

    /** Of a run that was under way at that time, the share of its length that came after it counts. */
    static Uni<Use> since(Sql sql, String unit, Instant since, Instant now) {
        String sum = """
                select coalesce(sum(seconds * share), 0) / 3600, coalesce(sum(gallons * share), 0)
                from (select started, coalesce(ended, $3) as ended, %s as seconds, gallons from run where unit = $1
                      union all select started, ended, seconds, gallons from purged_use where unit = $1) used,
                lateral (select case when started >= $2 then 1 when ended <= $2 then 0
                    else extract(epoch from ended - $2)::float8 / extract(epoch from ended - started)::float8 end as share) part""".formatted(SECONDS);
        return sql.one(
                row -> new Use(row.getDouble(0), row.getDouble(1)),
                sum,
                unit,
                Sql.time(since.toEpochMilli()),
                Sql.time(now.toEpochMilli()));
    }
}
