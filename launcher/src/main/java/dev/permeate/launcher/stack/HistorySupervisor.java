package dev.permeate.launcher.stack;

import dev.permeate.launcher.postgres.EmbeddedPostgres;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Supervisor;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Runs PostgreSQL and history-writer as far as they can be run, and says why when they cannot. Control needs neither. */
final class HistorySupervisor {
    /** How long the ready line waits for history, and how long after a failure the database is prepared again. */
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private static final String OFF = "Permeate is running without history. Control and alarms work. ";

    /** The embedded PostgreSQL. */
    interface Server {
        ChildSpec prepare() throws IOException, InterruptedException;
    }

    private final Supervisor supervisor;
    private final @Nullable Server server;
    private final ChildSpec writer;
    private final DiskGuard disk;
    private final ProblemFile problems;
    private final LongSupplier nanoTime;
    private @Nullable ChildSpec database;
    private long prepareAt;
    private long overdueAt;
    private boolean writerAdded;
    private boolean writerWasReady;
    private volatile boolean settled;

    /** @param server null with a database of the user's own */
    HistorySupervisor(
            Supervisor supervisor,
            @Nullable Server server,
            ChildSpec writer,
            DiskGuard disk,
            ProblemFile problems,
            LongSupplier nanoTime) {
        this.supervisor = supervisor;
        this.server = server;
        this.writer = writer;
        this.disk = disk;
        this.problems = problems;
        this.nanoTime = nanoTime;
        this.prepareAt = nanoTime.getAsLong();
        this.overdueAt = prepareAt + PATIENCE.toNanos();
    }

    /** History works, or the user has been told why it does not. */
    boolean isSettled() {
        return settled;
    }

    /** @param kafkaUp history-writer cannot be ready without it */
    void tend(boolean kafkaUp) throws IOException, InterruptedException {
        boolean paused = server != null && disk.historyMustPause();
        if (writerAdded) {
            supervisor.keepDown(writer.name(), paused);
        }
        if (paused || !kafkaUp) {
            overdueAt = nanoTime.getAsLong() + PATIENCE.toNanos();
        }
        if (paused) {
            report("History is paused, to leave the rest of the disk to control. It goes on by itself once "
                    + disk.roomToResume() + " is free.");
        } else if (server == null || databaseIsUp(server)) {
            tendWriter();
        }
    }

    private boolean databaseIsUp(Server embedded) throws IOException, InterruptedException {
        if (database == null && nanoTime.getAsLong() - prepareAt >= 0) {
            prepareAt = nanoTime.getAsLong() + PATIENCE.toNanos();
            try {
                database = embedded.prepare();
            } catch (IOException e) {
                report(OFF + "PostgreSQL cannot be set up: " + CommandException.reason(e)
                        + ". Mend that, and history follows.");
                return false;
            } catch (CommandException e) {
                report(OFF + e.getMessage());
                return false;
            }
            supervisor.add(database);
        }
        if (database == null) {
            return false;
        }
        if (supervisor.isReady(database.name())) {
            return true;
        }
        Optional<String> cause = supervisor.failure(database.name());
        if (cause.isPresent()) {
            report(OFF + cause.get() + " " + EmbeddedPostgres.remedy(database.directory(), cause.get()));
        } else {
            reportIfOverdue(database);
        }
        return false;
    }

    private void tendWriter() throws IOException {
        if (!writerAdded) {
            writerAdded = true;
            overdueAt = nanoTime.getAsLong() + PATIENCE.toNanos();
            supervisor.add(writer);
        }
        if (supervisor.isReady(writer.name())) {
            problems.clear(ProblemFile.Subject.HISTORY);
            writerWasReady = true;
            settled = true;
        } else {
            supervisor
                    .failure(writer.name())
                    .ifPresentOrElse(cause -> report(OFF + cause), () -> reportIfOverdue(writer));
        }
    }

    /** Only at the start: later on, history-writer says in health what it is waiting for. */
    private void reportIfOverdue(ChildSpec child) {
        if (!writerWasReady && nanoTime.getAsLong() - overdueAt >= 0) {
            report(OFF + child.name() + " is not ready yet; see " + supervisor.logOf(child.name()) + ".");
        }
    }

    private void report(String problem) {
        problems.report(ProblemFile.Subject.HISTORY, problem);
        settled = true;
    }
}
