package dev.permeate.history.database;

import dev.permeate.bus.service.Vitals;
import dev.permeate.history.async.BackgroundLoop;
import dev.permeate.history.async.Steps;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.flywaydb.core.Flyway;
import org.jboss.logging.Logger;

/** Migrates the database as soon as it answers, and then checks every second that it still does. */
@Singleton
public final class Schema {
    private static final Logger LOG = Logger.getLogger(Schema.class);
    private static final Duration PERIOD = Duration.ofSeconds(1);

    private final Flyway flyway;
    private final HistoryDatabase database;
    private final ReaderLogin reader;
    private final BackgroundLoop loop = new BackgroundLoop("The watch on PostgreSQL", this::check);
    private volatile boolean migrated;
    private volatile List<String> problems = List.of("PostgreSQL has not answered yet");

    Schema(Flyway flyway, HistoryDatabase database, ReaderLogin reader, Vitals vitals) {
        this.reader = reader;
        this.flyway = flyway;
        this.database = database;
        vitals.readyWhen(this::usable);
        vitals.aliveWhile(loop::alive);
        vitals.problems(() -> problems);
        vitals.figure("database_reachable", () -> usable() ? 1 : 0);
    }

    void start(@Observes StartupEvent event) {
        loop.start();
    }

    void stop(@Observes ShutdownEvent event) {
        loop.stop();
    }

    public boolean usable() {
        return problems.isEmpty();
    }

    private Uni<Void> check() {
        return (migrated ? Steps.done() : migrate().chain(reader::ensure))
                .chain(() -> database.run("select 1"))
                .replaceWith(List.<String>of())
                .onFailure(RuntimeException.class)
                .recoverWithItem(Schema::describe)
                .invoke(this::report)
                .chain(() -> Steps.pause(PERIOD));
    }

    /** Flyway blocks on JDBC. It gets a daemon thread, so that a server that does not answer cannot delay a shutdown. */
    private Uni<Void> migrate() {
        return Steps.done()
                .invoke(flyway::migrate)
                .invoke(() -> migrated = true)
                .runSubscriptionOn(task -> {
                    Thread thread = new Thread(task, "flyway");
                    thread.setDaemon(true);
                    thread.start();
                });
    }

    private void report(List<String> found) {
        if (!found.equals(problems)) {
            LOG.log(
                    found.isEmpty() ? Logger.Level.INFO : Logger.Level.WARN,
                    found.isEmpty() ? "PostgreSQL is ready" : found.get(0));
            problems = found;
        }
    }

    private static List<String> describe(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String cause = Objects.requireNonNullElse(root.getMessage(), root.toString());
        return List.of("History waits for PostgreSQL: " + cause.replaceAll("\\s+", " "));
    }
}
