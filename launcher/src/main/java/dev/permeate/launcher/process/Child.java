package dev.permeate.launcher.process;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One supervised program, across all its restarts. The supervisor's lock guards it. */
final class Child {
    /**
     * A shell script that waits for a line from the launcher, so that no child runs before the watchdog knows of it.
     */
    private static final String GATE = "trap '' INT HUP; read -r go && exec \"$@\" </dev/null";

    private final ChildSpec launch;
    private final LogFile log;
    private final Backoff backoff = new Backoff();

    private @Nullable Process process;
    private long startedAt;
    private long logOffset;
    private long restartAt = System.nanoTime();
    private int deaths;
    private boolean ready;
    private boolean keptDown;
    private String causeOfDeath = "";
    private int lastStatus;

    Child(ChildSpec launch, LogFile log) {
        this.launch = launch;
        this.log = log;
    }

    ChildSpec launch() {
        return launch;
    }

    LogFile log() {
        return log;
    }

    Optional<Long> pid() {
        return Optional.ofNullable(process).filter(Process::isAlive).map(Process::pid);
    }

    boolean isDue() {
        return process == null && !keptDown && System.nanoTime() - restartAt >= 0;
    }

    /** Creates the process, which does nothing until {@link #release}. */
    long spawn() throws IOException {
        ProcessBuilder builder = Shell.detached(GATE, launch.name(), launch.command())
                .directory(launch.directory().toFile())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.appendTo(log.path().toFile()));
        builder.environment().clear();
        builder.environment().putAll(launch.environment());
        logOffset = log.size();
        startedAt = System.nanoTime();
        restartAt = startedAt + Backoff.LONGEST.toNanos();
        process = builder.start();
        return process.pid();
    }

    void release() throws IOException {
        try (OutputStream gate = Objects.requireNonNull(process).getOutputStream()) {
            gate.write('\n');
        }
    }

    /** True once each time that the process exits. Its restart is then scheduled. */
    boolean noticeDeath() {
        if (process == null || process.isAlive()) {
            return false;
        }
        long now = System.nanoTime();
        lastStatus = process.exitValue();
        process = null;
        deaths += keptDown ? 0 : 1;
        ready = false;
        causeOfDeath = log.lastWords(logOffset).orElse("it ended with status " + lastStatus);
        restartAt = now + backoff.after(Duration.ofNanos(now - startedAt)).toNanos();
        return true;
    }

    /** Whether it has been seen ready since it last started. */
    boolean wasReady() {
        return ready;
    }

    void markReady() {
        ready = true;
        deaths = 0;
    }

    boolean isKeptDown() {
        return keptDown;
    }

    void keepDown(boolean down) {
        if (down && !keptDown && process != null) {
            process.toHandle().destroy();
        }
        keptDown = down;
    }

    /** How often it has exited since it was last seen ready. */
    int deaths() {
        return deaths;
    }

    int lastStatus() {
        return lastStatus;
    }

    String causeOfDeath() {
        return causeOfDeath;
    }

    void kill() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }
}
