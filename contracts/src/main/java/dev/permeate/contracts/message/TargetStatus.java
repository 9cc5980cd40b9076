package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How the run under way, or the one that a start is bringing about, will end by itself.
 *
 * @param until null if only a time limit, a flush or a stop that is owed ends the run
 * @param user who set the target; {@code system} for a schedule
 * @param endsBy when {@code max_run}, or the limit of a scheduled run, stops it at the latest
 * @param percent from 0 to 100, of the part that is furthest along
 * @param gallons made so far in this run
 * @param productionMillis time in production so far
 * @param expectedFinish when the stop is expected; null while nothing shows how fast the run is going
 * @param stopCause set once the stop is owed, to one of {@link Causes}
 * @param stopReason the same in a sentence
 */
public record TargetStatus(
        @Nullable RunTarget until,
        @Nullable String user,
        @Nullable Instant endsBy,
        @Nullable Integer percent,
        double gallons,
        long productionMillis,
        @Nullable Instant expectedFinish,
        @Nullable String stopCause,
        @Nullable String stopReason) {}
