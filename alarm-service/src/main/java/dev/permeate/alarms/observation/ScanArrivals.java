package dev.permeate.alarms.observation;

import dev.permeate.contracts.message.Link;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a unit's scans have been reaching this replica. It is kept in memory only.
 *
 * @param listeningSince when this replica took the unit on, or last recovered from a stall of its own
 * @param lastActive when it last had any input or tick for the unit
 * @param lastArrival when the last scan arrived
 * @param lag how old scans are when they arrive
 * @param live a scan has arrived in good time since {@code listeningSince}
 */
public record ScanArrivals(
        Instant listeningSince,
        Instant lastActive,
        Instant lastArrival,
        @Nullable Duration lag,
        boolean live) {

    /** How long the pollers get to start, or to find Kafka again, before their silence counts as a lost link. */
    static final Duration GRACE = Duration.ofSeconds(20);

    /** Without a tick for this long, it is this replica or Kafka that has been away. */
    private static final Duration STALL = Duration.ofSeconds(5);

    /** Just over the usual scan period. */
    private static final Duration LONGEST_REST = Duration.ofMillis(1200);

    /** After an outage of Kafka a poller resumes with its last minute of scans. */
    private static final Duration RESUMPTION = Duration.ofMinutes(1).plus(GRACE);

    public static ScanArrivals from(Instant now) {
        return new ScanArrivals(now, now, now, null, false);
    }

    /**
     * Notes an input or a tick. After a stall of this replica, a unit whose scans were arriving gets a new grace
     * period. No other does, or repeated stalls could put off {@code link_lost} for ever.
     */
    public ScanArrivals activeAt(Instant now) {
        boolean stalled = live && now.isAfter(lastActive.plus(STALL));
        return stalled
                ? new ScanArrivals(now, now, lastArrival, lag, false)
                : new ScanArrivals(listeningSince, now, lastArrival, lag, live);
    }

    public ScanArrivals scan(Instant scanned, Link link, Duration staleAfter, Instant now) {
        Duration age = Duration.between(scanned, now);
        // A failed scan is old because it waited for its timeout, not because it was slow to arrive.
        Duration newLag = link != Link.UP && lag != null && lag.compareTo(age) < 0 ? lag : age;
        return new ScanArrivals(listeningSince, now, now, newLag, live || age.compareTo(staleAfter) <= 0);
    }

    public ScanArrivals movedBy(Duration step) {
        return new ScanArrivals(listeningSince.plus(step), lastActive.plus(step), lastArrival.plus(step), lag, live);
    }

    /** The present on the clock of the scans. Delays run on it, so they never get ahead of scans that arrive late. */
    public Instant unitTime(Instant now) {
        return lag == null ? now : now.minus(lag);
    }

    public boolean overdue(Duration staleAfter, Instant now) {
        return now.isAfter(lastArrival.plus(staleAfter));
    }

    /**
     * When the next tick is needed: when scans would be overdue, or sooner, since a long rest would look like a stall.
     */
    public Instant restsUntil(Duration staleAfter) {
        Instant overdue = lastArrival.plus(staleAfter);
        Instant wake = lastActive.plus(LONGEST_REST);
        return overdue.isBefore(wake) ? overdue : wake;
    }

    public boolean excusesSilence(Instant now) {
        return !live && now.isBefore(listeningSince.plus(GRACE));
    }

    /**
     * A gap in the scans that ends about when this replica began to listen was an outage of Permeate, not of the link.
     */
    public boolean excusesGapUntil(Instant scanned) {
        return scanned.isAfter(listeningSince.minus(RESUMPTION)) && scanned.isBefore(listeningSince.plus(GRACE));
    }
}
