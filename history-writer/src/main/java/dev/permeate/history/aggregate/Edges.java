package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Span;
import java.util.Arrays;

/** The bounds of consecutive buckets, in rising order. */
public final class Edges {
    private final long[] times;

    public Edges(long... times) {
        this.times = times;
    }

    public static Edges minutesOf(long hour) {
        long[] times = new long[Minutes.PER_HOUR + 1];
        Arrays.setAll(times, minute -> hour + minute * Span.MINUTE);
        return new Edges(times);
    }

    public int buckets() {
        return times.length - 1;
    }

    /** Where a bucket starts, which is where the one before it ends. */
    public long start(int bucket) {
        return times[bucket];
    }

    public Span span() {
        return new Span(times[0], times[buckets()]);
    }

    /** The bucket of a time within {@link #span()}. */
    public int bucketAt(long time) {
        int found = Arrays.binarySearch(times, time);
        return found >= 0 ? found : -found - 2;
    }
}
