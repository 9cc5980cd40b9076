package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the run log.
 *
 * @param seconds null, like {@code ended} and {@code endReason}, while it is under way; and for a counter's row
 * @param stoppedBy the user whose command stopped it, or {@code panel}; null unless someone is known to have
 * @param flowPerPsi in steady production; null if it had none
 */
public record LoggedRun(
        String id,
        String unit,
        String user,
        String initiatedBy,
        @MillisecondTime Instant started,
        @MillisecondTime @Nullable Instant ended,
        @Nullable Double seconds,
        @Nullable String endReason,
        @Nullable String stoppedBy,
        Source source,
        List<Step> steps,
        @Nullable Double gallons,
        @Nullable Tds tds,
        @Nullable Double flowPerPsi) {

    public enum Source implements Named {
        /** The orchestrator followed it. */
        LIVE,
        /** Only the stored scans show it. */
        SCANS,
        /** Only the counter shows that water was made, at some time between {@code started} and {@code ended}. */
        COUNTER
    }

    public record Step(
            String name,
            @MillisecondTime Instant started,
            @Nullable Double seconds) {}

    public record Tds(double min, double max, double mean) {}
}
