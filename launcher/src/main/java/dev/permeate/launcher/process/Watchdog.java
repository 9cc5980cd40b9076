package dev.permeate.launcher.process;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * A small shell process that stops the children when its pipe from the launcher closes. The kernel closes that pipe
 * even for a killed launcher, so an orderly stop and a crash take the same path.
 */
final class Watchdog {
    private final String script;
    private Process process;

    Watchdog() throws IOException {
        try (InputStream in = Objects.requireNonNull(Watchdog.class.getResourceAsStream("watchdog.sh"))) {
            script = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
        process = start(script);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** Replaces the list of what to stop; each stage gets {@code grace} before it is killed. */
    void watch(Collection<Child> children, Duration grace) throws IOException {
        if (!process.isAlive()) {
            process = start(script);
        }
        String plan = grace.toMillis() / 100 + " " + stage(children, true) + " " + stage(children, false) + "\n";
        OutputStream pipe = process.getOutputStream();
        pipe.write(plan.getBytes(StandardCharsets.US_ASCII));
        pipe.flush();
    }

    /** Returns once the children have stopped or been killed. */
    void stopAll() throws IOException {
        process.getOutputStream().close();
        process.onExit().join();
    }

    private static String stage(Collection<Child> children, boolean services) {
        return children.stream()
                .filter(child -> (child.launch().role() == ChildSpec.Role.SERVICE) == services)
                .flatMap(child -> child.pid().stream()
                        .map(pid -> pid + ":" + child.launch().role().stopSignal))
                .collect(Collectors.joining(","));
    }

    private static Process start(String script) throws IOException {
        // By way of the environment, to keep the script out of process listings.
        ProcessBuilder builder = Shell.detached("eval \"$WATCHDOG\"", "permeate-watchdog", List.of())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.DISCARD);
        builder.environment().put("WATCHDOG", script);
        return builder.start();
    }
}
