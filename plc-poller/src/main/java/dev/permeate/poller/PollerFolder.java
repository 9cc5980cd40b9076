package dev.permeate.poller;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The poller's own folder, locked so that two pollers never release each other's pulses or send one spool twice. */
final class PollerFolder implements AutoCloseable {
    private static final Pattern SIZE = Pattern.compile("(\\d{1,15}) ?(?:([kmgt])i?)?b?", Pattern.CASE_INSENSITIVE);
    private static final long SMALLEST_SPOOL = 16 << 10;

    private final Path root;
    private final FileChannel lock;

    PollerFolder(Path root) throws IOException {
        this.root = Files.createDirectories(root);
        this.lock = FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            lock.close();
            throw new IOException("Another poller is using " + root + ". Give each its own PERMEATE_DATA.");
        }
    }

    /** Reads a size such as {@code 1GiB}, {@code 500M} or a number of bytes. K, M, G and T are powers of 1,024. */
    static long spoolLimit(String text) {
        Matcher size = SIZE.matcher(text.strip());
        if (size.matches()) {
            int power = size.group(2) == null ? 0 : "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT)) + 1;
            long bytes = (long) (Long.parseLong(size.group(1)) * Math.pow(1024, power));
            if (bytes >= SMALLEST_SPOOL) {
                return bytes;
            }
        }
        throw new IllegalArgumentException(
                "PERMEATE_SPOOL_LIMIT must be a size from 16KiB up, such as 1GiB, not " + text + ".");
    }

    Path pulses() {
        return pulses(root);
    }

    static Path pulses(Path root) {
        return root.resolve("pulses");
    }

    Path spool() {
        return root.resolve("spool");
    }

    Path share() {
        return root.resolve("share.json");
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
