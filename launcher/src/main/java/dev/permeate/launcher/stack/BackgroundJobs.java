package dev.permeate.launcher.stack;

import dev.permeate.contracts.disk.DiskSpace;
import dev.permeate.launcher.backup.NightlyBackup;
import dev.permeate.launcher.backup.RunningBackup;
import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.kafka.EmbeddedKafka;
import dev.permeate.launcher.kafka.ScanRetention;
import dev.permeate.launcher.postgres.EmbeddedPostgres;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Supervisor;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Looks after history, the disk and the nightly backups while the stack runs. Each job has a thread, so that none holds up the reserve. */
final class BackgroundJobs implements AutoCloseable {
    private static final Duration OFTEN = Duration.ofMillis(200);

    /** Longer than Kafka takes to act on a limit. */
    private static final Duration BETWEEN_LIMITS = Duration.ofSeconds(12);

    private static final Duration BETWEEN_BACKUP_CHECKS = Duration.ofSeconds(5);

    private interface Job {
        void run() throws IOException, InterruptedException;
    }

    private final Supervisor supervisor;
    private final DataFolder folder;
    private final int units;
    private final PrintWriter notices;
    private final ProblemFile problems;
    private final DiskGuard disk;
    private final List<Thread> threads = new ArrayList<>();
    private @Nullable HistorySupervisor history;
    private volatile boolean closed;

    BackgroundJobs(Supervisor supervisor, DataFolder folder, int units, PrintWriter notices) {
        this.supervisor = supervisor;
        this.folder = folder;
        this.units = units;
        this.notices = notices;
        this.problems = new ProblemFile(folder.run(), notices);
        this.disk =
                new DiskGuard(() -> DiskSpace.of(folder.path()), units, folder.reserve(), problems, System::nanoTime);
    }

    /** Each is null unless this launcher runs it. */
    void start(@Nullable String kafkaAddress, @Nullable EmbeddedPostgres postgres, @Nullable ChildSpec writer) {
        if (kafkaAddress != null) {
            ScanRetention scans = new ScanRetention(folder.path(), kafkaAddress);
            every(OFTEN, "the disk reserve", () -> disk.tendReserve(kafkaIsUp()));
            every(OFTEN, "the room for scans", () -> tendScans(scans));
        }
        if (writer != null) {
            HistorySupervisor keeper = new HistorySupervisor(
                    supervisor,
                    postgres == null ? null : () -> postgres.prepare(units),
                    writer,
                    disk,
                    problems,
                    System::nanoTime);
            history = keeper;
            every(OFTEN, "history", () -> keeper.tend(kafkaAddress == null || kafkaIsUp()));
        }
    }

    void startBackups(NightlyBackup.Plan plan, Map<String, String> environment) {
        NightlyBackup backups = new NightlyBackup(
                plan,
                file -> RunningBackup.write(folder.path(), file, environment),
                Clock.system(ZoneId.systemDefault()),
                System::nanoTime);
        every(BETWEEN_BACKUP_CHECKS, "backups", () -> {
            try {
                backups.tend().ifPresent(file -> {
                    problems.clear(ProblemFile.Subject.BACKUP);
                    notices.println("Backed up to " + file + ".");
                });
            } catch (IOException e) {
                if (!closed) {
                    problems.report(
                            ProblemFile.Subject.BACKUP,
                            "The nightly backup failed, and is tried again: " + CommandException.reason(e) + ".");
                }
            }
        });
    }

    /** Waits until history works, or the user has been told why not. False if the stack was stopped first. */
    boolean awaitHistory() throws InterruptedException {
        while (history != null && !history.isSettled() && !supervisor.isClosed()) {
            Thread.sleep(OFTEN.toMillis());
        }
        return !supervisor.isClosed();
    }

    private boolean kafkaIsUp() {
        return supervisor.isReady(EmbeddedKafka.NAME);
    }

    private void tendScans(ScanRetention scans) throws IOException, InterruptedException {
        if (!kafkaIsUp()) {
            return;
        }
        if (disk.scansMustGo()) {
            problems.report(
                    ProblemFile.Subject.SCANS,
                    "Kafka is dropping its oldest scans for lack of room. Those that history has not stored are lost.");
            scans.tighten();
            Thread.sleep(BETWEEN_LIMITS.toMillis());
        } else if (!disk.historyMustPause()) {
            if (scans.isLimited()) {
                scans.lift();
            }
            problems.clear(ProblemFile.Subject.SCANS);
        }
    }

    /** @param name completes "Trouble with ..." */
    private void every(Duration period, String name, Job job) {
        Thread thread = new Thread(() -> repeat(period, name, job), name);
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    private void repeat(Duration period, String name, Job job) {
        String told = "";
        try {
            while (!closed && !supervisor.isClosed()) {
                try {
                    job.run();
                } catch (IOException | RuntimeException e) {
                    String trouble = e instanceof IOException failure ? CommandException.reason(failure) : e.toString();
                    if (!closed && !trouble.equals(told)) {
                        notices.println("Trouble with " + name + ": " + trouble + ".");
                    }
                    told = trouble;
                }
                Thread.sleep(period.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Waits for the jobs, so that none writes in the data folder once another command may have it. */
    @Override
    public void close() {
        closed = true;
        threads.forEach(Thread::interrupt);
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
