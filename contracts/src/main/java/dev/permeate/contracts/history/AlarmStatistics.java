package dev.permeate.contracts.history;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How often alarms were activated in a range, and which stood longest. */
public record AlarmStatistics(
        @MillisecondTime Instant from,
        @MillisecondTime Instant to,
        long activations,
        double perHour,
        @JsonProperty("peak_per_10_minutes") long peakPer10Minutes,
        List<Frequent> mostFrequent,
        List<Standing> longestStanding) {
    public record Frequent(String unit, String alarm, long activations) {}

    public record Standing(
            String unit,
            String alarm,
            @MillisecondTime Instant since,
            @MillisecondTime @Nullable Instant until,
            double seconds,
            boolean active) {}
}
