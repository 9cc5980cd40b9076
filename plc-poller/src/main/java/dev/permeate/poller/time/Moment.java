package dev.permeate.poller.time;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/**
 * A point in time by both the wall clock and the monotonic one, so that it keeps its age when the wall clock is set.
 *
 * @param nanos as {@link System#nanoTime} counts
 */
public record Moment(Instant wall, long nanos) {
    /** The two clocks are not read at the same instant, so a smaller difference does not mean that one was set. */
    private static final Duration LEAST_STEP = Duration.ofMillis(200);

    public static Moment now(Clock clock) {
        return new Moment(clock.instant(), System.nanoTime());
    }

    /** @param time within a century or two of this moment */
    public Moment movedTo(Instant time) {
        return new Moment(time, nanos + Duration.between(wall, time).toNanos());
    }

    public Duration age() {
        return Duration.ofNanos(System.nanoTime() - nanos);
    }

    /**
     * Its time, moved back as far as the clock has been set back since. It never moves forward, since a machine that has
     * slept looks like one whose clock was set forward, and what is old must not pass for new.
     */
    public Instant on(Clock clock) {
        long ageMillis = age().toMillis();
        Instant byAge = clock.instant().minusMillis(ageMillis);
        return byAge.plus(LEAST_STEP).isBefore(wall) ? byAge : wall;
    }
}
