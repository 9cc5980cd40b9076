package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Span;
import java.util.stream.LongStream;

/**
 * How a range is cut into buckets. An edge inside a minute makes a query read that minute's scans, so a long chart has
 * its edges moved back to whole minutes, as has any time whose scans are gone.
 *
 * @param scansSince the time before which there are only minute summaries
 */
public record Grid(Span range, long interval, long scansSince) {
    private static final long EXACT_RANGE = 6 * Span.HOUR;
    private static final int EXACT_BUCKETS = 200;

    public long buckets() {
        return (range.length() + interval - 1) / interval;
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
        long exact = range.from() + index * interval;
        boolean longChart = range.length() > EXACT_RANGE && buckets() > EXACT_BUCKETS && interval >= Span.MINUTE;
        return exact < scansSince || (longChart && index > 0) ? Span.floor(exact, Span.MINUTE) : exact;
    }
}
