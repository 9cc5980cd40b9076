package dev.permeate.orchestrator.run;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How the water counter has risen while a run was seen producing. After a gap, it tells whether production went on.
 *
 * @param largestRise between two readings. A counter may count in whole gallons, so any reading may be short by this much
 * @param fullFlow the highest product flow seen meanwhile; 0 if none was
 */
public record WaterCount(
        Instant since, double first, Instant time, double gallons, double largestRise, double fullFlow) {
    /** A larger rise between two readings is a fault of the counter's, and so is any fall. */
    private static final double MOST_GALLONS_AT_ONCE = 100;

    /**
     * Seconds of production that the counter lacks, at the pace that it had.
     *
     * @param seconds negative if it has risen by more than that pace explains
     * @param error how far out that may be, either way
     */
    record Shortfall(double seconds, double error) {}

    static WaterCount beginning(Instant time, double gallons) {
        return new WaterCount(time, gallons, time, gallons, 0, 0);
    }

    /** Over a gap, only the part of the rise that the pace does not explain counts as coming at once. */
    WaterCount after(Instant then, double reading, Duration longestStep) {
        boolean gap = then.isAfter(time.plus(longestStep)) && time.isAfter(since);
        double rise = Math.abs(reading - gallons - (gap ? pace() * seconds(time, then) : 0));
        return reading < gallons || rise > MOST_GALLONS_AT_ONCE
                ? beginning(then, reading)
                : new WaterCount(since, first, then, reading, Math.max(largestRise, rise), fullFlow);
    }

    WaterCount withFlow(@Nullable Double flow) {
        return flow == null || flow <= fullFlow ? this : new WaterCount(since, first, time, gallons, largestRise, flow);
    }

    /** How much of the full flow that is, from 0 to 1. A flow that is not known counts as full. */
    double shareOfFullFlow(@Nullable Double flow) {
        return flow == null || fullFlow <= 0 ? 1 : Math.max(0, Math.min(1, flow / fullFlow));
    }

    /** Null if the counter tells nothing: it had not been rising, or it has been reset. */
    @Nullable
    Shortfall shortfall(Instant then, double reading) {
        double watched = seconds(since, time);
        if (watched <= 0 || gallons <= first || reading < gallons) {
            return null;
        }
        double gap = seconds(time, then);
        return new Shortfall(gap - (reading - gallons) / pace(), largestRise / pace() * (1 + gap / watched));
    }

    private double pace() {
        return (gallons - first) / seconds(since, time);
    }

    private static double seconds(Instant from, Instant to) {
        return Duration.between(from, to).toMillis() / 1000.0;
    }
}
