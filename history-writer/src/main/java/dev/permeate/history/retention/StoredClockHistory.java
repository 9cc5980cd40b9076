package dev.permeate.history.retention;

import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import dev.permeate.history.retention.ClockHistory.Leap;
import io.smallrye.mutiny.Uni;
import java.time.Clock;
import java.util.List;

/** Keeps the {@link ClockHistory} in the database, so that it holds across restarts and replicas. */
final class StoredClockHistory {
    private StoredClockHistory() {}

    /** Stores the clock's reading, and a leap if it is far from the last one. */
    static Uni<ClockHistory> update(HistoryDatabase database, Clock clock) {
        return database.inTransaction(sql -> {
            long now = clock.millis();
            return sql.one(
                            row -> Sql.millis(row, 0),
                            "select coalesce(clock_seen, $1) from horizon for update",
                            Sql.time(now))
                    .chain(before -> Steps.each(
                            new ClockHistory(before, List.of()).at(now).leaps(), leap -> store(sql, leap)))
                    .chain(() -> sql.run("update horizon set clock_seen = $1", Sql.time(now)))
                    .chain(() -> sql.list(
                            row -> new Leap(Sql.millis(row, 0), Sql.millis(row, 1)),
                            "select leapt_from, leapt_to from clock_leap order by key"))
                    .map(leaps -> new ClockHistory(now, leaps));
        });
    }

    private static Uni<Void> store(Sql sql, Leap leap) {
        return sql.run(
                "insert into clock_leap (leapt_from, leapt_to) values ($1, $2)",
                Sql.time(leap.from()),
                Sql.time(leap.to()));
    }
}
