package dev.permeate.gateway.application.live;

import dev.permeate.bus.clock.SharedClock;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Measures how long things last. Its milliseconds go on evenly when the services' clock is set, and unlike
 * {@link System#nanoTime} they also go on while the machine sleeps, so values from before a sleep are old after it.
 */
@Singleton
public final class SteadyClock {
    /** @param from what the clock said, and {@code steppedMillis} the sum of its steps, before it was set back */
    private record SetBack(Instant from, long steppedMillis) {}

    private final Supplier<SharedClock.Reading> clock;
    private final long origin;
    private long steppedMillis;
    private @Nullable SetBack setBack;

    @Inject
    SteadyClock(SharedClock clock) {
        this(clock::read);
    }

    public SteadyClock(Supplier<SharedClock.Reading> clock) {
        SharedClock.Reading first = clock.get();
        this.clock = clock;
        this.steppedMillis = first.steppedMillis();
        this.origin = first.time().toEpochMilli() - steppedMillis;
    }

    /** Since the gateway started. */
    public long millis() {
        return millis(clock.get());
    }

    /** The services' time, which may step. It is for what is shown, stored or sent. */
    public Instant instant() {
        return clock.get().time();
    }

    /** Whether one thing happened after another. A time in the future dates from before the clock was set back. */
    public boolean isLater(Instant time, Instant than) {
        Instant present = instant().plusMillis(SharedClock.MAX_SKEW_MILLIS);
        boolean ahead = time.isAfter(present);
        return ahead == than.isAfter(present) ? time.isAfter(than) : !ahead;
    }

    /**
     * Converts a time that another service stamped to {@link #millis}. A time in the future is taken to date from before
     * the clock was set back, if that explains it. Otherwise the sender's clock is ahead, and the time counts as now.
     */
    public synchronized long millisAt(Instant time) {
        SharedClock.Reading now = clock.get();
        long step = now.steppedMillis() - steppedMillis;
        if (step < -SharedClock.MAX_SKEW_MILLIS) {
            setBack = new SetBack(now.time().minusMillis(step), steppedMillis);
        }
        steppedMillis = now.steppedMillis();

        long age = now.time().toEpochMilli() - time.toEpochMilli();
        if (age < -SharedClock.MAX_SKEW_MILLIS && setBack != null && !time.isAfter(setBack.from())) {
            age += setBack.steppedMillis() - steppedMillis;
        }
        return millis(now) - Math.max(0, age);
    }

    private long millis(SharedClock.Reading reading) {
        return reading.time().toEpochMilli() - reading.steppedMillis() - origin;
    }
}
