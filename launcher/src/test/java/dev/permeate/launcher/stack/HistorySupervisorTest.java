package dev.permeate.launcher.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.permeate.contracts.disk.DiskSpace;
import dev.permeate.launcher.folder.DiskReserve;
import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.RunFolder;
import dev.permeate.launcher.process.Supervisor;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With shell scripts for PostgreSQL and history-writer, which fail or hang while a file says so. */
class HistorySupervisorTest {
    private static final long GIB = 1L << 30;
    private static final String SCRIPT = """
            if [ -e $0.broken ]; then echo "2030-01-01 00:00:00.000 UTC [$$] FATAL:  bad file"; exit 1; fi
            [ -e $0.hangs ] || touch $0.$$
            while :; do sleep 0.1; done""";

    @TempDir
    Path folder;

    private final StringWriter notices = new StringWriter();
    private Supervisor supervisor;
    private HistorySupervisor keeper;
    private volatile long free = 50 * GIB;
    private volatile long nanos;
    private volatile boolean installed = true;

    @BeforeEach
    void start() throws Exception {
        RunFolder run = new RunFolder(folder.resolve("run"));
        run.clear();
        PrintWriter out = new PrintWriter(notices, true);
        ProblemFile problems = new ProblemFile(run, out);
        DiskReserve reserve = new DiskReserve(folder.resolve("reserve"), 0);
        DiskGuard disk = new DiskGuard(() -> new DiskSpace(100 * GIB, free), 1, reserve, problems, () -> nanos);
        supervisor = new Supervisor(run, folder.resolve("logs"), out);
        keeper = new HistorySupervisor(supervisor, this::prepare, launch("writer"), disk, problems, () -> nanos);
    }

    @AfterEach
    void stop() {
        supervisor.close();
    }

    @Test
    void aDatabaseThatCannotStartIsExplainedOnceAndTriedUntilItCan() throws Exception {
        Files.createFile(folder.resolve("postgres.broken"));
        tendUntil(keeper::isSettled);
        assertThat(problems())
                .content()
                .contains("without history", "postgres cannot start: FATAL:  bad file", "backup");
        assertThat(supervisor.awaitReady(name -> true)).as("the start goes on").isTrue();
        assertThat(folder.resolve("run/writer.pid")).doesNotExist();

        Files.delete(folder.resolve("postgres.broken"));
        awaitRecovery();
        assertThat(notices.toString()).containsOnlyOnce("without history");
    }

    @Test
    void soIsOneThatCannotBeSetUp() {
        installed = false;
        tendUntil(keeper::isSettled);
        assertThat(problems()).content().contains("without history", "no PostgreSQL");

        installed = true;
        nanos += HistorySupervisor.PATIENCE.toNanos();
        awaitRecovery();
    }

    @Test
    void soIsAWriterThatCannotStart() throws Exception {
        Files.createFile(folder.resolve("writer.broken"));

        tendUntil(keeper::isSettled);

        assertThat(problems()).content().contains("without history", "writer cannot start");
    }

    @Test
    void aDatabaseThatHangsIsWaitedForOnlySoLong() throws Exception {
        Files.createFile(folder.resolve("postgres.hangs"));
        keeper.tend(true);
        assertThat(keeper.isSettled()).isFalse();

        nanos += HistorySupervisor.PATIENCE.toNanos();
        keeper.tend(true);

        assertThat(keeper.isSettled()).isTrue();
        assertThat(problems()).content().contains("postgres is not ready yet");
    }

    @Test
    void theWriterIsKeptDownWhileTheDiskIsTight() throws Exception {
        tendUntil(keeper::isSettled);
        assertThat(notices.toString()).isEmpty();

        free = GIB / 10;
        tendUntil(() -> !supervisor.isReady("writer"));
        await().during(Duration.ofSeconds(1)).until(() -> !supervisor.isReady("writer"));
        assertThat(problems()).content().contains("History is paused", "385 MiB");

        free = GIB;
        awaitRecovery();
        assertThat(notices.toString()).doesNotContain("ended with status");
    }

    private void awaitRecovery() {
        tendUntil(() -> notices.toString().contains("History is working again"));
        assertThat(supervisor.isReady("writer")).isTrue();
        assertThat(problems()).content().isBlank();
    }

    private void tendUntil(BooleanSupplier condition) {
        await().atMost(Duration.ofSeconds(60)).until(() -> {
            keeper.tend(true);
            return condition.getAsBoolean();
        });
    }

    private Path problems() {
        return folder.resolve("run").resolve(ProblemFile.FILE);
    }

    private ChildSpec prepare() {
        if (!installed) {
            throw new CommandException("This build has no PostgreSQL.");
        }
        return launch("postgres");
    }

    private ChildSpec launch(String name) {
        List<String> command = List.of("/bin/sh", "-c", SCRIPT, name);
        ChildSpec.Probe probe = pid -> Files.exists(folder.resolve(name + "." + pid));
        return new ChildSpec(name, ChildSpec.Role.SERVICE, command, System.getenv(), folder, "127.0.0.1:1", probe);
    }
}
