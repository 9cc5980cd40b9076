package dev.permeate.launcher.stack;

import dev.permeate.contracts.disk.DiskSpace;
import dev.permeate.launcher.folder.DiskReserve;
import java.io.IOException;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Decides what is given up as the disk fills: first the storing of history, then the scans in Kafka, and last of all
 * the reserve file.
 */
final class DiskGuard {
    /** A program that is filling the disk gets one slice, then fails; with no pause it would be fed them all. */
    static final Duration BETWEEN_SLICES = Duration.ofSeconds(5);

    private static final long MIB = 1 << 20;

    private final Supplier<DiskSpace> disk;
    private final int units;
    private final DiskReserve reserve;
    private final ProblemFile problems;
    private final LongSupplier nanoTime;
    private long nextRelease;
    private boolean tight;

    DiskGuard(Supplier<DiskSpace> disk, int units, DiskReserve reserve, ProblemFile problems, LongSupplier nanoTime) {
        this.disk = disk;
        this.units = units;
        this.reserve = reserve;
        this.problems = problems;
        this.nanoTime = nanoTime;
        this.nextRelease = nanoTime.getAsLong();
    }

    /** True from when the room falls below the mark until it is half as much again. */
    synchronized boolean historyMustPause() {
        DiskSpace space = disk.get();
        tight = space.free() < (tight ? resumeMark(space) : pauseMark(space));
        return tight;
    }

    boolean scansMustGo() {
        DiskSpace space = disk.get();
        return space.free() < pauseMark(space) / 2;
    }

    String roomToResume() {
        return DiskSpace.format(resumeMark(disk.get()));
    }

    /**
     * Half of the reserve goes before the disk is quite full, so that Kafka lives on. The rest waits until Kafka is down,
     * by when whatever filled the disk has met its end too.
     */
    void tendReserve(boolean kafkaUp) throws IOException {
        DiskSpace space = disk.get();
        int held = reserve.slices();
        if (reserve.isNeeded(space)) {
            if (nanoTime.getAsLong() - nextRelease >= 0 && held > (kafkaUp ? DiskReserve.SLICES / 2 : 0)) {
                reserve.releaseSlice();
                nextRelease = nanoTime.getAsLong() + BETWEEN_SLICES.toNanos();
            }
            problems.report(
                    ProblemFile.Subject.RESERVE,
                    reserve.slices() > 0
                            ? "The disk has run full, and control is living on its reserve. Make room now."
                            : "The disk has run full, and no reserve is left. Commands may fail, stops too: use the"
                                    + " panel, and make room now.");
        } else if (held >= DiskReserve.SLICES) {
            problems.clear(ProblemFile.Subject.RESERVE);
        } else if (space.free() - reserve.sliceBytes() >= resumeMark(space)) {
            reserve.addSlice();
        }
    }

    private long pauseMark(DiskSpace space) {
        return Math.min(space.lowMark(units) / 2, (256 + units) * MIB);
    }

    private long resumeMark(DiskSpace space) {
        return pauseMark(space) * 3 / 2;
    }
}
