package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Status;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One page of a unit's values.
 *
 * @param staleAfterMs how long a value holds if no other scan follows
 * @param series each tag's points in the order asked for, with the tags in the order of the query
 * @param next where the next page starts: a time for raw values, or else the number of a bucket. Null on the last page
 */
public record ValuePage(
        int staleAfterMs,
        Map<String, List<Point>> series,
        @Nullable Long next) {
    /**
     * @param time of the scan, or of the bucket's start, in milliseconds since 1970
     * @param value a boolean, number or string; null unless the status is Good
     * @param missingMs for how long the bucket had no Good value, if gaps were asked for
     */
    public record Point(
            long time,
            @Nullable Object value,
            Status status,
            @Nullable Long missingMs) {}
}
