package dev.permeate.contracts.disk;

import java.io.File;
import java.nio.file.Path;
import java.util.Locale;

/**
 * The room on the disk that holds Permeate's data, in bytes. The alarm service warns and the launcher acts by the same
 * mark.
 *
 * @param total 0 if the disk cannot be measured
 */
public record DiskSpace(long total, long free) {
    private static final long MIB = 1 << 20;
    private static final long GIB = 1 << 30;

    public static DiskSpace of(Path folder) {
        File file = folder.toFile();
        return new DiskSpace(file.getTotalSpace(), file.getUsableSpace());
    }

    /** A fifth of a small disk. A fifth of a large one would last for years, so there it goes by the fleet's size. */
    public long lowMark(int units) {
        return Math.min(total / 5, 2 * GIB + 8 * MIB * units);
    }

    /**
     * The free room at which a low disk counts as recovered. It is above the low mark, so that the alarm does not
     * flicker.
     */
    public long clearMark(int units) {
        return lowMark(units) * 11 / 10;
    }

    public boolean isLow(int units, boolean wasLow) {
        return free < (wasLow ? clearMark(units) : lowMark(units));
    }

    /** Such as {@code 180 MiB} or {@code 2.0 GiB}. */
    public static String format(long bytes) {
        return bytes < GIB ? bytes / MIB + " MiB" : String.format(Locale.ROOT, "%.1f GiB", (double) bytes / GIB);
    }
}
