package dev.permeate.launcher.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** With shell scripts for children. */
class SupervisorTest {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    private static final String IDLE = "echo $$ > $0.up; while :; do sleep 0.1; done";

    @TempDir
    Path folder;

    private final StringWriter notices = new StringWriter();
    private RunFolder run;
    private Supervisor supervisor;

    @BeforeEach
    void start() throws Exception {
        run = new RunFolder(folder.resolve("run"));
        run.clear();
        supervisor = new Supervisor(run, folder.resolve("logs"), new PrintWriter(notices, true));
    }

    @AfterEach
    void stop() {
        supervisor.close();
    }

    @Test
    void aKilledChildIsRestartedUnlessItIsHeld() throws Exception {
        long first = running("poller", ChildSpec.Role.SERVICE, IDLE);
        signal("KILL", first);
        await().atMost(LIMIT).until(() -> pid("poller") != first);
        assertThat(notices.toString()).contains("poller ended with status 137; restarting it.");

        run.write("poller.hold", "");
        signal("KILL", pid("poller"));
        await().atMost(LIMIT).until(() -> !Files.exists(folder.resolve("run/poller.pid")));
        run.remove("poller.hold");
        await().atMost(LIMIT)
                .ignoreExceptions()
                .until(() -> ProcessHandle.of(pid("poller")).isPresent());
    }

    @Test
    void servicesHaveFinishedBeforeServersAreAskedToStopEvenIfPaused() throws Exception {
        running("postgres", ChildSpec.Role.SERVER, "trap 'echo server >> order; exit' TERM; " + IDLE);
        long poller = running(
                "poller", ChildSpec.Role.SERVICE, "trap 'sleep 0.5; echo service >> order; exit' TERM; " + IDLE);
        signal("STOP", poller);

        supervisor.close();

        assertThat(folder.resolve("order")).hasContent("service\nserver");
        assertThat(folder.resolve("run/poller.pid")).doesNotExist();
        assertThat(notices.toString()).isEmpty();
    }

    @Test
    void aChildThatCannotStartIsNamedWithItsReason() throws IOException {
        supervisor.require(launch("gateway", ChildSpec.Role.SERVICE, "echo 'ERROR no such key'; echo bye; exit 1"));
        assertThatThrownBy(() -> supervisor.awaitReady(name -> true))
                .isInstanceOf(CommandException.class)
                .hasMessageStartingWith("gateway cannot start: ERROR no such key (more in ");
    }

    @Test
    void theNextStartEndsLeftoversButNotStrangersWithTheSameId() throws Exception {
        Process leftover = new ProcessBuilder("sleep", "300").start();
        Process stranger = new ProcessBuilder("sleep", "300").start();
        try {
            run.write("kafka.pid", leftover.pid() + "\n");
            Path old = run.write("postgres.pid", stranger.pid() + "\n");
            Files.setLastModifiedTime(old, FileTime.from(Instant.now().minusSeconds(600)));

            run.clear();

            assertThat(leftover.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS)).isTrue();
            assertThat(stranger.isAlive()).isTrue();
        } finally {
            leftover.destroy();
            stranger.destroy();
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aLeftoverIsKnownThoughTheClockWasSetSinceItStarted() throws Exception {
        Process leftover = new ProcessBuilder("sleep", "300").start();
        Process stranger = new ProcessBuilder("sleep", "300").start();
        try {
            run.notePid("kafka", leftover.pid());
            Files.setLastModifiedTime(
                    folder.resolve("run/kafka.pid"), FileTime.from(Instant.now().minusSeconds(600)));
            run.notePid("postgres", stranger.pid());
            run.write("postgres.birth", "another boot\n1\n");

            run.clear();

            assertThat(leftover.waitFor(LIMIT.toSeconds(), TimeUnit.SECONDS)).isTrue();
            assertThat(stranger.isAlive()).isTrue();
        } finally {
            leftover.destroy();
            stranger.destroy();
        }
    }

    private long running(String name, ChildSpec.Role role, String script) throws Exception {
        supervisor.require(launch(name, role, script));
        assertThat(supervisor.awaitReady(name::equals)).isTrue();
        return pid(name);
    }

    private ChildSpec launch(String name, ChildSpec.Role role, String script) {
        return new ChildSpec(
                name,
                role,
                List.of("/bin/sh", "-c", script, name),
                System.getenv(),
                folder,
                "127.0.0.1:1",
                pid -> Files.exists(folder.resolve(name + ".up")));
    }

    private long pid(String name) throws IOException {
        return Long.parseLong(
                Files.readString(folder.resolve("run/" + name + ".pid")).strip());
    }

    private static void signal(String signal, long pid) throws Exception {
        assertThat(new ProcessBuilder("/bin/sh", "-c", "kill -s " + signal + " " + pid)
                        .start()
                        .waitFor())
                .isZero();
    }
}
