package dev.permeate.history.database;

import dev.permeate.bus.service.Secrets;
import dev.permeate.bus.service.Vitals;
import dev.permeate.history.async.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;

/** Keeps a login that can only read the views, for analysts and for Grafana. It is made only if it is given a password. */
@Singleton
final class ReaderLogin {
    private static final Logger LOG = Logger.getLogger(ReaderLogin.class);
    private static final String NAME = "permeate_reader";

    /** A long query holds up retention, and many would leave history no connection. */
    private static final List<String> STATEMENTS = List.of(
            "alter role " + NAME + " login connection limit 10",
            "alter role " + NAME + " set default_transaction_read_only = on",
            "alter role " + NAME + " set statement_timeout = '10min'",
            "do $$ begin execute format('grant usage on schema %I to " + NAME + "', current_schema()); end $$",
            "grant select on samples, minute_summaries, events, runs, service_log to " + NAME);

    private final HistoryDatabase database;
    private final Optional<String> password;
    private volatile List<String> problems = List.of();

    ReaderLogin(HistoryDatabase database, Config config, Vitals vitals) {
        this.database = database;
        this.password = Secrets.read(config, "permeate.database.reader.password");
        vitals.problems(() -> problems);
    }

    /** It never fails, since history works without it. */
    Uni<Void> ensure() {
        if (password.isEmpty()) {
            return Steps.done();
        }
        return database.inTransaction(sql -> sql.run("select 1 from pg_advisory_xact_lock(hashtext($1))", NAME)
                        .chain(() -> sql.count("select 1 from pg_roles where rolname = $1", NAME))
                        .chain(known -> known > 0 ? Steps.done() : sql.run("create role " + NAME))
                        .chain(() -> sql.one(row -> row.getString(0), "select quote_literal($1::text)", password.get()))
                        .chain(quoted -> sql.run("alter role " + NAME + " password " + quoted))
                        .chain(() -> Steps.each(STATEMENTS, sql::run)))
                .onFailure(DatabaseException.class)
                .recoverWithUni(failure -> {
                    problems = List.of("The read-only login " + NAME + " could not be set up: " + failure.getMessage());
                    LOG.warn(problems.get(0));
                    return Steps.done();
                });
    }
}
