package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The feed pressure in steady production since the filter was changed.
 *
 * @param unit the pressures' unit of measure
 * @param baseline what the new filter gave
 * @param current at the end of the latest run, or now if that is under way
 * @param warnBelow the pressure at which runs count as clogged
 * @param runs the last 200, oldest first
 */
public record FilterTrend(
        State status,
        String unit,
        @Nullable Double baseline,
        @Nullable Double current,
        @Nullable Double changePercent,
        @Nullable Double warnBelow,
        List<FeedPoint> runs) {

    public enum State implements Named {
        NO_DATA,
        GOOD,
        CLOGGING
    }

    public record FeedPoint(@MillisecondTime Instant started, double pressure) {}
}
