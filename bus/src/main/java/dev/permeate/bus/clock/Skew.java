package dev.permeate.bus.clock;

import java.time.Duration;
import java.time.Instant;

/** Tells the normal difference between two services' clocks from a timestamp made before a clock was set back. */
public final class Skew {
    /** Each service's clock may be 1 s from the broker's, in either direction. */
    public static final Duration MOST = Duration.ofMillis(2 * SharedClock.MAX_SKEW_MILLIS);

    private Skew() {}

    public static boolean isInTheFuture(Instant time, Instant now) {
        return time.isAfter(now.plus(MOST));
    }
}
