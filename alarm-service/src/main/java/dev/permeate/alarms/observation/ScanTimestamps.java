package dev.permeate.alarms.observation;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Tells a unit's new scans from repeats by their timestamps. The poller's clock may be wrong, and may step a little
 * before or after this service's, or not at all.
 *
 * @param newest the timestamp of the last scan that was accepted
 * @param step the last step of this service's clock, kept until a scan shows that the poller's has stepped too
 */
public record ScanTimestamps(@Nullable Instant newest, Duration step) {
    /** A scan dated further ahead than this comes from a wrong clock. */
    private static final Duration TOLERANCE = Duration.ofSeconds(5);

    /** @param at when the scan counts as made */
    public record Accepted(Instant at, ScanTimestamps timestamps) {}

    public static ScanTimestamps after(@Nullable Instant newest) {
        return new ScanTimestamps(newest, Duration.ZERO);
    }

    static Instant notAhead(Instant time, Instant now) {
        return time.isAfter(now) ? now : time;
    }

    public ScanTimestamps movedBy(Duration next, Instant now) {
        return new ScanTimestamps(newest == null ? null : notAhead(newest.plus(next), now), step.plus(next));
    }

    /** Null for a scan that is no newer than the last. */
    @Nullable
    public Accepted take(Instant dated, Instant now) {
        if (step.isNegative() && dated.isAfter(now)) {
            // The scan is from before the clock was set back. Its timestamp is not kept, or the following scans would
            // all look like repeats.
            return new Accepted(now, this);
        }
        if (isNew(dated, now)) {
            return new Accepted(notAhead(dated, now), after(dated));
        }
        Instant moved = present(dated, now);
        return moved.isAfter(dated) && isNew(moved, now) ? new Accepted(moved, new ScanTimestamps(moved, step)) : null;
    }

    /**
     * Converts the timestamp of something recent, which may be from before the clock was set forward, to today's clock.
     */
    public Instant present(Instant dated, Instant now) {
        boolean before = Duration.between(dated, now).compareTo(step.dividedBy(2)) > 0;
        return notAhead(before && !step.isNegative() ? dated.plus(step) : dated, now);
    }

    /** If the last scan was dated in the future, the correctly dated ones after it still count as new. */
    private boolean isNew(Instant time, Instant now) {
        if (newest == null || time.isAfter(newest)) {
            return true;
        }
        Instant horizon = now.plus(TOLERANCE);
        return newest.isAfter(horizon) && !time.isAfter(horizon);
    }
}
