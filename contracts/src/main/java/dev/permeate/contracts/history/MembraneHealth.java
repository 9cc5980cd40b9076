package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the latest run's flow per PSI compares with the first runs since the baseline was reset.
 *
 * @param status {@code no_flow} if the latest run had pressure and no flow at all, or lost its flow for good, which is no
 *     sign of fouling
 * @param estimate always true: saltier feed water lowers the figure too, and the unit cannot measure that
 * @param forecast null only from a history writer of an older release
 * @param tds null only from a history writer of an older release
 */
public record MembraneHealth(
        String unit,
        State status,
        boolean estimate,
        String advice,
        @Nullable Double baseline,
        @Nullable Double current,
        @Nullable Double changePercent,
        int baselineRuns,
        @Nullable Reset reset,
        List<TrendPoint> runs,
        @Nullable CleaningForecast forecast,
        @Nullable TdsTrend tds) {

    public enum State implements Named {
        NO_DATA,
        LEARNING,
        GOOD,
        CLEAN,
        NO_FLOW
    }

    public record Reset(@MillisecondTime Instant time, String user) {}

    /** @param tds the mean in steady production, corrected to 25 °C if the temperature is known */
    public record TrendPoint(
            String id,
            @MillisecondTime Instant started,
            double flowPerPsi,
            @Nullable Double changePercent,
            @Nullable Double tds) {}
}
