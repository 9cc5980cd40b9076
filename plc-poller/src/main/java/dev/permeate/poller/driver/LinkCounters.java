package dev.permeate.poller.driver;

import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Counts one unit's requests, for its diagnostics. The latency and the last answer also steer probes and scans. */
public final class LinkCounters {
    /** The weight of the newest request in the mean, so that the mean follows the last few dozen. */
    private static final double NEWEST = 1.0 / 16;

    private static final double NANOS_PER_MILLI = 1e6;

    private final Clock clock;
    private long requests;
    private long failures;
    private long reconnects;
    private double meanNanos;
    private long maxNanos;
    private long lastAnswered = System.nanoTime();
    private long pauseEnds = lastAnswered;
    private @Nullable String endpoint;
    private @Nullable String lastError;
    private @Nullable Instant lastErrorTime;

    public LinkCounters(Clock clock) {
        this.clock = clock;
    }

    /**
     * @param began the request's {@link System#nanoTime}
     * @param answered whether the unit itself replied, if only to refuse
     * @param error null if the request succeeded
     */
    public synchronized void count(long began, boolean answered, @Nullable String error) {
        requests++;
        if (answered) {
            lastAnswered = System.nanoTime();
            long took = lastAnswered - began;
            meanNanos = meanNanos == 0 ? (double) took : meanNanos + (took - meanNanos) * NEWEST;
            maxNanos = Math.max(maxNanos, took);
        }
        if (error != null) {
            failures++;
            lastError = error;
            lastErrorTime = clock.instant();
        }
    }

    /** For a unit that has several endpoints. */
    public synchronized void uses(@Nullable String inUse) {
        endpoint = inUse;
    }

    public synchronized @Nullable String endpoint() {
        return endpoint;
    }

    public synchronized void reconnected() {
        reconnects++;
    }

    public synchronized long requests() {
        return requests;
    }

    public synchronized Duration latency() {
        return Duration.ofNanos((long) meanNanos);
    }

    /** The driver is about to wait this long before a request, which is no silence of the unit's. */
    public synchronized void pausing(long nanos) {
        pauseEnds = System.nanoTime() + nanos;
    }

    /** For how many nanoseconds the unit could have answered and has not. It is negative during a pause. */
    public synchronized long silence(long now) {
        return Math.min(now - lastAnswered, now - pauseEnds);
    }

    /** The {@link System#nanoTime} of the unit's last answer. */
    public synchronized long lastAnswered() {
        return lastAnswered;
    }

    public synchronized Diagnostics diagnostics(String unit, String poller, Link link, long scans, long overruns) {
        return new Diagnostics(
                Message.VERSION,
                unit,
                clock.instant(),
                poller,
                link,
                scans,
                requests,
                failures,
                reconnects,
                overruns,
                millis(meanNanos),
                millis((double) maxNanos),
                lastError,
                lastErrorTime,
                link == Link.DOWN ? null : endpoint);
    }

    private static double millis(double nanos) {
        return Math.round(nanos / NANOS_PER_MILLI * 1000) / 1000.0;
    }
}
