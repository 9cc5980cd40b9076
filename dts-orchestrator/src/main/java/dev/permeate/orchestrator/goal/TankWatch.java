package dev.permeate.orchestrator.goal;

import dev.permeate.contracts.message.RunTarget;
import dev.permeate.orchestrator.plc.LatestScan;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The tank's level during one run.
 *
 * @param first the last reading before production, or else the first in it. The tank's pace is reckoned from there
 * @param fullSince since when every reading has been at the target or above
 * @param unreadMillis for how long the answered scans have had no level
 */
public record TankWatch(
        @Nullable Level first,
        @Nullable Level last,
        @Nullable Instant fullSince,
        long unreadMillis) {
    static final TankWatch NONE = new TankWatch(null, null, null, 0);

    /** Water sloshes, so a shorter time says nothing of the pace. */
    private static final Duration LEAST_WATCHED = Duration.ofSeconds(10);

    public record Level(Instant time, double value) {}

    TankWatch after(LatestScan scan, long millis, boolean producing, @Nullable Double target) {
        Double value = scan.number(RunTarget.TANK_LEVEL);
        if (value == null) {
            return target == null ? this : new TankWatch(first, last, fullSince, unreadMillis + millis);
        }
        Level level = new Level(scan.time(), value);
        Instant full = target != null && value >= target ? Objects.requireNonNullElse(fullSince, scan.time()) : null;
        return new TankWatch(producing && first != null ? first : level, level, full, 0);
    }

    TankWatch forNewTarget() {
        return new TankWatch(first, last, null, 0);
    }

    boolean fullFor(Duration settle) {
        return fullSince != null && last != null && !last.time.isBefore(fullSince.plus(settle));
    }

    /** How much of the way from the first level to the target it has come, from 0 to 1. */
    double share(double target) {
        if (first == null || last == null) {
            return 0;
        }
        return last.value >= target
                ? 1
                : last.value <= first.value ? 0 : (last.value - first.value) / (target - first.value);
    }

    /** Null while the level has not been seen to rise. */
    @Nullable
    Instant expectedFull(double target) {
        if (fullSince != null) {
            return fullSince;
        }
        if (first == null
                || last == null
                || last.value <= first.value
                || last.time.isBefore(first.time.plus(LEAST_WATCHED))) {
            return null;
        }
        double pace = (last.value - first.value) / RunProgress.seconds(first.time, last.time);
        return RunProgress.after(last.time, (target - last.value) / pace);
    }
}
