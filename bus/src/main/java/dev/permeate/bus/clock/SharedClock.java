package dev.permeate.bus.clock;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * The time that the services share, in whole milliseconds. Deadlines pass from one host to another, so they need one
 * clock. This is the host's while that agrees with the Kafka broker's, and otherwise the broker's.
 *
 * <p>When the host's clock is set, this one runs on undisturbed until the broker has been asked. If the broker's was set
 * too, or no broker answers, it takes the step. It counts its steps, so that timers can be moved along with them.
 */
public final class SharedClock extends Clock {
    /** Clocks that differ by no more than this agree. */
    public static final long MAX_SKEW_MILLIS = 1000;

    private static final Logger LOG = Logger.getLogger(SharedClock.class);
    private static final long LEAST_STEP_MILLIS = MAX_SKEW_MILLIS / 2;

    /** How long after a step of the host's clock the broker is asked often, and has to answer. */
    private static final long SETTLING_MILLIS = 3000;

    /**
     * A reading of the clock. Two readings show how far the clock was set between them.
     *
     * @param clock which process's clock it was
     * @param steppedMillis the sum of that clock's steps so far
     */
    public record Reading(Instant time, String clock, long steppedMillis) {
        /** Longer than a command may be delayed, so that no command resumes after a gap of unknown length. */
        private static final Duration UNKNOWN_GAP = Duration.ofSeconds(10);

        /**
         * How far the clock was set since then. If that reading is another process's, only a step back can be detected,
         * because the reading then lies in the future. A step forward looks like an outage.
         */
        public Duration stepSince(Reading earlier) {
            if (clock.equals(earlier.clock)) {
                return Duration.ofMillis(steppedMillis - earlier.steppedMillis);
            }
            Duration gap = Duration.between(earlier.time, time);
            return gap.toMillis() < -MAX_SKEW_MILLIS ? gap.minus(UNKNOWN_GAP) : Duration.ZERO;
        }
    }

    /**
     * @param base the host's wall clock less its monotonic one, which changes only when it is set or has slept
     * @param correction what is added to the host's wall clock
     * @param awaitingBroker the host's clock has stepped, and the broker has not answered since
     */
    private record Offsets(long base, long correction, long stepped, boolean awaitingBroker) {}

    private final HostClocks host;
    private final String id = UUID.randomUUID().toString().substring(0, 8);
    private final CountDownLatch compared = new CountDownLatch(1);
    private volatile Offsets offsets;
    private volatile long settledAt;
    private volatile long skewMillis;
    private OptionalLong asleep;
    private long steps;
    private long hostSetBacks;

    SharedClock(HostClocks host) {
        this.host = host;
        this.settledAt = host.monotonic();
        this.offsets = new Offsets(base(), 0, 0, false);
        this.asleep = asleep();
    }

    public static SharedClock system() {
        return new SharedClock(HostClocks.SYSTEM);
    }

    /**
     * Returns a shared clock as it is. Any other is wrapped, and never steps: all its changes count as time passing.
     */
    public static SharedClock of(Clock clock) {
        return clock instanceof SharedClock shared ? shared : new SharedClock(HostClocks.of(clock));
    }

    public Reading read() {
        Offsets current = offsets;
        long monotonic = host.monotonic();
        long wall = host.wall();
        if (Math.abs(wall - monotonic - current.base) > LEAST_STEP_MILLIS
                || (current.awaitingBroker && monotonic >= settledAt)) {
            adjust();
            return read();
        }
        return new Reading(Instant.ofEpochMilli(wall + current.correction), id, current.stepped);
    }

    @Override
    public Instant instant() {
        return read().time();
    }

    /**
     * Compares this clock with the timestamp that the broker gave a record that it has just acknowledged.
     *
     * @param roundTrip from sending the record until now
     */
    public synchronized void compare(long stampedMillis, Duration roundTrip) {
        long now = millis();
        long correction = offsets.correction;
        long ownSkew = skew(stampedMillis, now - correction, roundTrip);
        long sharedSkew = skew(stampedMillis, now, roundTrip);
        boolean wrong = Math.abs(sharedSkew) > (correction == 0 ? MAX_SKEW_MILLIS : LEAST_STEP_MILLIS);
        boolean hostIsRight = Math.abs(ownSkew) <= LEAST_STEP_MILLIS;
        if (hostIsRight && (wrong || Math.abs(correction) <= MAX_SKEW_MILLIS)) {
            correct(0);
        } else {
            correct(wrong ? correction - sharedSkew : correction);
        }
        skewMillis = ownSkew;
        compared.countDown();
    }

    /** The smallest skew that explains the broker's timestamp, so that a slow link is not taken for a wrong clock. */
    static long skew(long stamped, long answered, Duration roundTrip) {
        long sent = answered - roundTrip.toMillis();
        return stamped < sent ? sent - stamped : Math.min(0, answered - stamped);
    }

    /** Returns once it has been compared with the broker's clock for the first time, or after that long. */
    public void awaitComparison(Duration patience) throws InterruptedException {
        if (!compared.await(patience.toMillis(), TimeUnit.MILLISECONDS)) {
            LOG.debug("The broker has not told its time yet, so this host's stands");
        }
    }

    /** How far the host's clock was ahead of the broker's when they were last compared. */
    public long skewMillis() {
        return skewMillis;
    }

    /** The host's clock has just stepped, and the broker's may be about to. */
    public boolean unsettled() {
        return host.monotonic() < settledAt;
    }

    /** How often this clock has stepped. */
    public synchronized long steps() {
        return steps;
    }

    /** How often the host's clock has been set back, whether or not this one followed. */
    public synchronized long hostSetBacks() {
        adjust();
        return hostSetBacks;
    }

    private synchronized void adjust() {
        long base = base();
        long jump = base - offsets.base;
        if (Math.abs(jump) > LEAST_STEP_MILLIS / 2) {
            long step = jump - slept(jump);
            boolean stepped = Math.abs(step) > LEAST_STEP_MILLIS / 2;
            if (stepped) {
                LOG.warnf("This host's clock was set by %d ms", step);
                settledAt = host.monotonic() + SETTLING_MILLIS;
                hostSetBacks += step < -MAX_SKEW_MILLIS ? 1 : 0;
            }
            offsets = new Offsets(
                    base,
                    offsets.correction - (stepped ? step : 0),
                    offsets.stepped,
                    stepped || offsets.awaitingBroker);
        }
        if (offsets.awaitingBroker && !unsettled()) {
            correct(0);
        }
    }

    /**
     * The part of a jump that the machine spent suspended. That time has really passed, and a start must not resume after
     * it. Where the system does not tell, any jump forward is taken for sleep.
     */
    private long slept(long jump) {
        OptionalLong before = asleep;
        asleep = asleep();
        return Math.max(0, before.isPresent() && asleep.isPresent() ? asleep.getAsLong() - before.getAsLong() : jump);
    }

    private void correct(long correction) {
        long step = correction - offsets.correction;
        if (step != 0) {
            steps++;
            LOG.warnf(
                    "The service's clock steps by %d ms, to %s",
                    step, correction == 0 ? "this host's" : "the Kafka broker's");
        }
        offsets = new Offsets(offsets.base, correction, offsets.stepped + step, false);
    }

    private long base() {
        return aheadOfMonotonic(() -> OptionalLong.of(host.wall())).orElseThrow();
    }

    private OptionalLong asleep() {
        return aheadOfMonotonic(host::uptime);
    }

    /** Reads again if this thread was held up between the two clocks, since that would look like a step. */
    private OptionalLong aheadOfMonotonic(Supplier<OptionalLong> clock) {
        while (true) {
            long before = host.monotonic();
            OptionalLong other = clock.get();
            if (other.isEmpty()) {
                return other;
            }
            if (host.monotonic() - before <= LEAST_STEP_MILLIS / 10) {
                return OptionalLong.of(other.getAsLong() - before);
            }
        }
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        InstantSource source = () -> read().time();
        return source.withZone(zone);
    }
}
