package dev.permeate.systemtests.bench;

import dev.permeate.systemtests.harness.Waiting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The clock ticks of all the cores since the machine started.
 *
 * @param stolen those in which a virtual core had work, and its host ran something else
 */
record MachineTime(long all, long stolen) {
    /** Stolen time is the last of them. The fields after it repeat parts of the first two. */
    private static final int FIELDS = 8;

    static MachineTime now() {
        return parse(Waiting.unchecked(() -> Files.readString(Path.of("/proc/stat"))));
    }

    static MachineTime parse(String stat) {
        long[] ticks = Arrays.stream(stat.split("\\s+", -1), 1, 1 + FIELDS)
                .mapToLong(Long::parseLong)
                .toArray();
        return new MachineTime(Arrays.stream(ticks).sum(), ticks[FIELDS - 1]);
    }

    double percentStolenSince(MachineTime earlier) {
        return all == earlier.all ? 0 : 100.0 * (stolen - earlier.stolen) / (all - earlier.all);
    }
}
