package dev.permeate.systemtests.harness;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The harness's files. */
public final class Folders {
    private static final int TAIL_BYTES = 32 * 1024;

    private Folders() {}

    /** The root of the checkout. */
    public static Path home() {
        return Path.of(System.getProperty("permeate.home", ".."))
                .toAbsolutePath()
                .normalize();
    }

    public static void delete(Path root) {
        Waiting.unchecked(() -> {
            try (Stream<Path> tree = Files.walk(root)) {
                for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(path);
                }
            }
            return root;
        });
    }

    /** A reader sees the old content or the new, never part of either. */
    public static void replace(Path file, String content) {
        Waiting.unchecked(() -> {
            Path draft = Files.writeString(file.resolveSibling(file.getFileName() + ".new"), content);
            return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        });
    }

    /** Empty if there is no such file. */
    public static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException missing) {
            return "";
        }
    }

    /** The last lines of a log, with each stack trace cut to its first frames. */
    static String tail(Path log, int count) {
        String text = read(log);
        List<String> lines = text.substring(Math.max(0, text.length() - TAIL_BYTES))
                .replaceAll("((?:\tat .*\n){3})(?:\tat .*\n)++", "$1")
                .lines()
                .toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - count), lines.size()));
    }
}
