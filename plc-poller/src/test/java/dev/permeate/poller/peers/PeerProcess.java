package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A PLC that we did not write, as a process on loopback. {@code .ci/run} installs them all. Where one is absent its tests
 * are skipped, or fail if {@code CI} is {@code true}.
 */
public final class PeerProcess implements AutoCloseable {
    private static final Pattern READY = Pattern.compile("(?:^ready |TCP Server address = \\('127.0.0.1', )(\\d+)");

    /** cpppo marks a write with an arrow. */
    private static final Pattern WRITE = Pattern.compile("^write | <= ");

    private final Process process;
    private final List<String> lines = new CopyOnWriteArrayList<>();
    private final int port;

    private PeerProcess(List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("PYTHONUNBUFFERED", "1");
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        CompletableFuture<Integer> ready = new CompletableFuture<>();
        Thread reader = new Thread(() -> follow(ready));
        reader.setDaemon(true);
        reader.start();
        port = ready.orTimeout(2, TimeUnit.MINUTES).join();
    }

    /** @param way tcp, rtu-tcp, or a serial port's path */
    public static PeerProcess pymodbus(String way) {
        require(Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/pymodbus")), "Debian's python3-pymodbus");
        return new PeerProcess(List.of("/usr/bin/python3", script("modbus.py"), way));
    }

    public static PeerProcess snap7() {
        return new PeerProcess(List.of(
                onPath("python3").toString(),
                script("snap7.py"),
                onPath("libsnap7.so").toString()));
    }

    /** @param kind open, shifted, or a security policy */
    public static PeerProcess asyncua(Path folder, String kind) {
        return new PeerProcess(List.of(
                onPath("uaread").resolveSibling("python3").toString(), script("opcua.py"), folder.toString(), kind));
    }

    /** A controller in slot 2. */
    public static PeerProcess cpppo(String... tags) {
        Stream<String> options = Stream.of(
                onPath("enip_server").toString(),
                "--no-config",
                "-a",
                "127.0.0.1:0",
                "-A",
                "-U",
                "-p",
                "--route-path",
                "1/2");
        return new PeerProcess(Stream.concat(options, Stream.of(tags)).toList());
    }

    public static Path onPath(String name) {
        Optional<Path> found = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        require(found.isPresent(), name);
        return found.orElseThrow();
    }

    private static void require(boolean installed, String what) {
        assertThat(installed || !"true".equals(System.getenv("CI")))
                .as(what + " is installed")
                .isTrue();
        assumeTrue(installed, what + " is not installed");
    }

    private static String script(String name) {
        return Path.of(URI.create(
                        PeerProcess.class.getResource("/peers/" + name).toString()))
                .toString();
    }

    private void follow(CompletableFuture<Integer> ready) {
        try (BufferedReader output = process.inputReader()) {
            output.lines().forEach(line -> {
                lines.add(line);
                READY.matcher(line).results().forEach(found -> ready.complete(Integer.valueOf(found.group(1))));
            });
            ready.completeExceptionally(new IllegalStateException("The peer ended: " + lines));
        } catch (IOException | UncheckedIOException e) {
            ready.completeExceptionally(e);
        }
    }

    public int port() {
        return port;
    }

    /** What the peer has said of each write that it carried out. */
    public List<String> writes() {
        return lines.stream().filter(WRITE.asPredicate()).toList();
    }

    @Override
    public void close() {
        List<ProcessHandle> helpers = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        helpers.forEach(ProcessHandle::destroy);
    }
}
