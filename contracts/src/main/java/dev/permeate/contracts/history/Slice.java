package dev.permeate.contracts.history;

import org.jspecify.annotations.Nullable;

/**
 * Chooses one page of events or runs. They are ordered by time, and those of one time by a serial number.
 *
 * @param after the last row of the page before; null for the first page
 */
public record Slice(
        Span range, boolean newestFirst, @Nullable Position after, int limit) {
    public record Position(long time, long serial) {}

    public Slice following(Position last) {
        return new Slice(range, newestFirst, last, limit);
    }
}
