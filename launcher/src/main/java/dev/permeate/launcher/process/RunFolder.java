package dev.permeate.launcher.process;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code DIR/run}: who is running, and where each listens. */
public final class RunFolder {
    /** A process's start time is known only to about a second, and a busy launcher writes the file late. */
    private static final Duration PID_FILE_SLACK = Duration.ofSeconds(10);

    private static final Duration LEFTOVER_GRACE = Duration.ofSeconds(15);

    /** Holds this folder's own path, by which a copy is told from the original. */
    private static final String ORIGIN = "origin";

    /** In {@code /proc/PID/stat}, counted from 0 after the program's name. */
    private static final int START_TICK_FIELD = 19;

    private final Path path;

    public RunFolder(Path path) {
        this.path = path;
    }

    /** Readers never see half a file. */
    public Path write(String name, String content) throws IOException {
        Path draft = Files.writeString(path.resolve("." + name), content);
        return Files.move(draft, path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    /** Lets a child leave a message that the launcher will print. */
    public void leaveNotice(String child, String sentence) throws IOException {
        write(child + ".notice", sentence);
    }

    Optional<String> takeNotice(String child) throws IOException {
        Path file = path.resolve(child + ".notice");
        if (!file.toFile().exists()) {
            return Optional.empty();
        }
        String sentence = Files.readString(file);
        Files.delete(file);
        return Optional.of(sentence);
    }

    void notePid(String child, long pid) throws IOException {
        Optional<String> birth = birthOf(pid);
        if (birth.isPresent()) {
            write(child + ".birth", birth.get());
        }
        write(child + ".pid", pid + "\n");
    }

    void remove(String name) throws IOException {
        Files.deleteIfExists(path.resolve(name));
    }

    boolean isHeld(String child) {
        return Files.exists(path.resolve(child + ".hold"));
    }

    /** Waits for the children of a launcher that was just killed, ends any that stay, and empties the folder. */
    public void clear() throws IOException, InterruptedException {
        Files.createDirectories(path);
        List<Path> files;
        try (Stream<Path> listing = Files.list(path)) {
            files = listing.filter(Files::isRegularFile).toList();
        }
        List<ProcessHandle> leftovers = new ArrayList<>();
        for (Path file : files) {
            if (file.toString().endsWith(".pid")) {
                processNamedBy(file).ifPresent(leftovers::add);
            }
        }
        leftovers.forEach(ProcessHandle::destroy);
        awaitEnd(leftovers);
        leftovers.forEach(ProcessHandle::destroyForcibly);
        awaitEnd(leftovers);
        for (Path file : files) {
            Files.deleteIfExists(file);
        }
        write(ORIGIN, path.toString());
    }

    /**
     * The process that the file names, if it is still ours. Its id may have been reused by another program, and a
     * copied folder names the children of the original.
     */
    private Optional<ProcessHandle> processNamedBy(Path pidFile) throws IOException {
        String pid = Files.readString(pidFile, StandardCharsets.ISO_8859_1).strip();
        Path origin = path.resolve(ORIGIN);
        if (!pid.matches("\\d{1,10}")
                || !Files.exists(origin)
                || !Files.readString(origin).equals(path.toString())) {
            return Optional.empty();
        }
        Path birth = Path.of(pidFile.toString().replaceFirst("pid$", "birth"));
        if (Files.exists(birth)) {
            boolean same = birthOf(Long.parseLong(pid))
                    .equals(Optional.of(Files.readString(birth, StandardCharsets.ISO_8859_1)));
            return same ? ProcessHandle.of(Long.parseLong(pid)) : Optional.empty();
        }
        Instant written = Files.getLastModifiedTime(pidFile).toInstant();
        return ProcessHandle.of(Long.parseLong(pid))
                .filter(process -> process.info()
                        .startInstant()
                        .filter(start ->
                                start.isAfter(written.minus(PID_FILE_SLACK)) && start.isBefore(written.plusSeconds(1)))
                        .isPresent());
    }

    /**
     * The id of the boot, and the clock tick at which the process began. Unlike a date, these do not change when the
     * clock is set.
     */
    private static Optional<String> birthOf(long pid) {
        try {
            String stat = Files.readString(Path.of("/proc/" + pid + "/stat"), StandardCharsets.ISO_8859_1);
            String tick = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[START_TICK_FIELD];
            return Optional.of(Files.readString(Path.of("/proc/sys/kernel/random/boot_id")) + tick + "\n");
        } catch (IOException goneOrNotLinux) {
            return Optional.empty();
        }
    }

    private static void awaitEnd(List<ProcessHandle> processes) throws InterruptedException {
        long deadline = System.nanoTime() + LEFTOVER_GRACE.toNanos();
        while (processes.stream().anyMatch(RunFolder::isRunning) && System.nanoTime() - deadline < 0) {
            Thread.sleep(100);
        }
    }

    /** A zombie counts as alive, but has no command. */
    private static boolean isRunning(ProcessHandle process) {
        return process.isAlive() && process.info().commandLine().isPresent();
    }
}
