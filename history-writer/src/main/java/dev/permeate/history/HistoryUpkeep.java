package dev.permeate.history;

import dev.permeate.bus.service.Vitals;
import dev.permeate.history.async.BackgroundLoop;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.DatabaseException;
import dev.permeate.history.database.Schema;
import dev.permeate.history.retention.Purge;
import dev.permeate.history.runs.LogWriter;
import dev.permeate.history.samples.Summariser;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** The background work: retention, summaries and the run log. They take turns, and if one fails the others go on. */
@Singleton
final class HistoryUpkeep {
    private static final Logger LOG = Logger.getLogger(HistoryUpkeep.class);
    private static final Duration REST = Duration.ofMillis(500);
    private static final Duration TURN = Duration.ofSeconds(2);
    private static final Duration PURGE_PERIOD = Duration.ofSeconds(5);

    private final Schema schema;
    private final Summariser summariser;
    private final LogWriter runs;
    private final Purge purge;
    private final BackgroundLoop loop = new BackgroundLoop("Upkeep", this::round);
    private final Map<String, String> failures = new HashMap<>();
    private long purgeDue = System.nanoTime();
    private volatile long backlog;

    HistoryUpkeep(Schema schema, Summariser summariser, LogWriter runs, Purge purge, Vitals vitals) {
        this.schema = schema;
        this.summariser = summariser;
        this.runs = runs;
        this.purge = purge;
        vitals.aliveWhile(loop::alive);
        vitals.figure("history_summary_backlog", () -> backlog);
    }

    void start(@Observes StartupEvent event) {
        loop.start();
    }

    void stop(@Observes ShutdownEvent event) {
        loop.stop();
    }

    private Uni<Void> round() {
        if (!schema.usable()) {
            return Steps.pause(REST);
        }
        boolean purgeIsDue = System.nanoTime() - purgeDue >= 0;
        return (purgeIsDue ? takeTurn("Retention", this::purge) : Steps.done())
                .chain(() -> takeTurn("Summarising", summariser::summariseNext))
                .chain(hoursLeft ->
                        takeTurn("Working out runs", runs::refreshNext).map(runsLeft -> hoursLeft || runsLeft))
                .chain(workLeft -> workLeft ? Steps.done() : Steps.pause(REST));
    }

    private Uni<Boolean> purge() {
        return summariser
                .backlog()
                .invoke(hours -> backlog = hours)
                .chain(purge::run)
                .eventually(() -> {
                    purgeDue = System.nanoTime() + PURGE_PERIOD.toNanos();
                })
                .replaceWith(false);
    }

    /** Repeats a step while it finds work, for one turn at most. Gives true if work is left. */
    private Uni<Boolean> takeTurn(String chore, Supplier<Uni<Boolean>> step) {
        long end = System.nanoTime() + TURN.toNanos();
        return Steps.repeat(step, found -> found && System.nanoTime() - end < 0)
                .collect()
                .last()
                .invoke(() -> failures.remove(chore))
                .onFailure(RuntimeException.class)
                .recoverWithItem(failure -> putOff(chore, failure));
    }

    /** A failure is logged only when it differs from the chore's last one. */
    private boolean putOff(String chore, Throwable failure) {
        if (!failure.toString().equals(failures.put(chore, failure.toString()))) {
            LOG.warnf(
                    failure instanceof DatabaseException ? null : failure,
                    "%s is put off: %s",
                    chore,
                    failure.getMessage());
        }
        return false;
    }
}
