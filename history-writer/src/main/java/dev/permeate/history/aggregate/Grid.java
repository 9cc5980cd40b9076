package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Span;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * How a range is cut into buckets. An edge inside a minute makes a query read that minute's scans, so a long chart has
 * its edges moved back to whole minutes, as has any time whose scans are gone.
 *
 * @param scansSince the time before which there are only minute summaries
 * @param zone if the interval is whole days, the edges are at midnight there, so that a day may have 23 or 25 hours
 */
public record Grid(
        Span range,
        long interval,
        long scansSince,
        @Nullable ZoneId zone) {
    private static final long DAY = 24 * Span.HOUR;
    private static final long EXACT_RANGE = 6 * Span.HOUR;
    private static final int EXACT_BUCKETS = 200;

    public Grid(Span range, long interval, long scansSince) {
        this(range, interval, scansSince, null);
    }

    public long buckets() {
        if (zone == null || interval % DAY != 0) {
            return (range.length() + interval - 1) / interval;
        }
        return ChronoUnit.DAYS.between(day(range.from(), zone), day(range.to() - 1, zone)) / (interval / DAY) + 1;
    }

    private long start(long index) {
        return zone == null || interval % DAY != 0 || index == 0
                ? range.from() + index * interval
                : day(range.from(), zone)
                        .plusDays(index * (interval / DAY))
                        .atStartOfDay(zone)
                        .toInstant()
                        .toEpochMilli();
    }

    private static LocalDate day(long time, ZoneId zone) {
        return LocalDate.ofInstant(Instant.ofEpochMilli(time), zone);
    }

    /** The edges of some of the buckets. Buckets whose edges move to the same minute become one. */
    public Edges edges(long firstBucket, long endBucket) {
        return new Edges(LongStream.rangeClosed(firstBucket, endBucket)
                .map(this::edge)
                .distinct()
                .toArray());
    }

    private long edge(long index) {
        if (index == buckets()) {
            return range.to() < scansSince ? Span.ceil(range.to(), Span.MINUTE) : range.to();
        }
        long exact = start(index);
        boolean longChart = range.length() > EXACT_RANGE && buckets() > EXACT_BUCKETS && interval >= Span.MINUTE;
        return exact < scansSince || (longChart && index > 0) ? Span.floor(exact, Span.MINUTE) : exact;
    }
}
