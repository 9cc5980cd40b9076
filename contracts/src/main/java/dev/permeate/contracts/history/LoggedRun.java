package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the run log.
 *
 * @param seconds null while it is under way, and if its source is {@code counter}
 * @param endReason such as {@code stopped by command}, {@code stopped at the panel} or {@code completed}; null while it is
 *     under way. With {@code its end was not seen}, the run ends when it was last seen
 * @param stoppedBy the user whose command stopped it, or {@code panel}; null unless someone is known to have
 * @param source {@code live} if the orchestrator followed the run, {@code scans} if only the stored scans show it, and
 *     {@code counter} for water that was made out of sight, at some time between {@code started} and {@code ended}
 * @param flowPerPsi in steady production; null if it had none
 * @param startCause what made Permeate start it by itself, such as {@code schedule:morning}; otherwise null
 * @param stopCause what ended it, such as {@code command}, {@code panel}, {@code target:litres} or {@code unknown}; null
 *     until it has been stopped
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
        @Nullable Double flowPerPsi,
        @Nullable String startCause,
        @Nullable String stopCause) {

    public enum Source implements Named {
        LIVE,
        SCANS,
        COUNTER
    }

    public record Step(
            String name,
            @MillisecondTime Instant started,
            @Nullable Double seconds) {}

    public record Tds(double min, double max, double mean) {}
}
