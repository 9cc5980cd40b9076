package dev.permeate.launcher.folder;

import dev.permeate.contracts.disk.DiskSpace;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;

/** A file that only takes up room, which it gives back a slice at a time when the disk is full. */
public final class DiskReserve {
    public static final int SLICES = 8;

    private static final long LARGEST_SLICE = 16L << 20;
    private static final int BLOCK = 64 << 10;

    private final Path file;
    private final long slice;

    public DiskReserve(Path file, long diskBytes) {
        this.file = file;
        // An eighth of a small disk at most.
        this.slice = Math.max(1, Math.min(LARGEST_SLICE, diskBytes / 8 / SLICES) / BLOCK) * BLOCK;
    }

    /** With less than half a slice free, Kafka's next writes may fail. */
    public boolean isNeeded(DiskSpace space) {
        return space.total() > 0 && space.free() < slice / 2;
    }

    public long sliceBytes() {
        return slice;
    }

    /** How many slices the file holds now. */
    public int slices() {
        return (int) ((file.toFile().length() + slice - 1) / slice);
    }

    public void addSlice() throws IOException {
        Files.createDirectories(file.getParent());
        // A file system that compresses would store zeros in no room at all.
        SplittableRandom random = new SplittableRandom();
        byte[] block = new byte[BLOCK];
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
            for (long written = 0; written < slice; written += BLOCK) {
                random.nextBytes(block);
                out.write(block);
            }
        }
    }

    /** Does nothing if none is left. */
    public void releaseSlice() throws IOException {
        if (slices() > 0) {
            try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
                open.setLength(Math.max(0, open.length() - slice));
            }
        }
    }
}
