package dev.permeate.alarms.evaluation;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A running on delay or off delay.
 *
 * @param pausedSince since when it has been paused, because its inputs are bad or stale
 */
record RunningDelay(
        Instant since,
        @JsonProperty("blind_since") @Nullable Instant pausedSince) {

    static RunningDelay from(Instant since) {
        return new RunningDelay(since, null);
    }

    RunningDelay paused(Instant at) {
        return pausedSince == null ? new RunningDelay(since, at) : this;
    }

    RunningDelay movedBy(Duration step) {
        return new RunningDelay(since.plus(step), pausedSince == null ? null : pausedSince.plus(step));
    }

    /**
     * The inputs are Good and the cause is still there. A gap counts if it is no longer than the delay itself, so a
     * link drop does not put off a delay of days. A longer gap is left out, but what was counted before it is kept:
     * otherwise a link that keeps dropping could hide an alarm for ever.
     */
    RunningDelay resumed(Instant at, Duration delay) {
        if (pausedSince == null) {
            return this;
        }
        Duration gap = Duration.between(pausedSince, at);
        return from(gap.compareTo(delay) > 0 ? since.plus(gap) : since);
    }
}
