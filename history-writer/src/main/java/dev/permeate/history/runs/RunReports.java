package dev.permeate.history.runs;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.database.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;

/** Reads what {@link StoredReport} has written. */
final class RunReports {
    private static final String SELECT = """
            select id, user_name, initiated_by, started, steps, ended, end_reason, stopped_by, revision,
                   start_cause, stop_cause
            from run_report where unit = $1 and\s""";

    /** A report that has changed since the log was last built. */
    record Unlogged(RunReport report, int revision) {}

    private RunReports() {}

    static Uni<List<RunReport>> startedWithin(Sql sql, String unit, Span span) {
        return sql.list(
                RunReports::read,
                SELECT + "started >= $2 and started < $3",
                unit,
                Sql.time(span.from()),
                Sql.time(span.to()));
    }

    static Uni<List<Unlogged>> unlogged(Sql sql, String unit) {
        return sql.list(row -> new Unlogged(read(row), row.getInteger(8)), SELECT + "logged <> revision", unit);
    }

    /** If it has changed again meanwhile, it stays unlogged. */
    static Uni<Void> markLogged(Sql sql, String unit, Unlogged done) {
        return sql.run(
                "update run_report set logged = $3 where unit = $1 and id = $2",
                unit,
                done.report().id(),
                done.revision());
    }

    private static RunReport read(Row row) {
        return new RunReport(
                row.getString(0),
                row.getString(1),
                row.getString(2),
                Sql.millis(row, 3),
                StepStart.read(row.getString(4)),
                row.getValue(5) == null
                        ? null
                        : new LoggedEnding(Sql.millis(row, 5), row.getString(6), row.getString(7)),
                new RunCauses(row.getString(9), row.getString(10)));
    }
}
