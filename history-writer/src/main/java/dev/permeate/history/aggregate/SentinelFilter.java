package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.Span;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Takes a {@link Sentinel} out of one tag's minute summaries, where it counts as a value. Give it the hours in order. */
public final class SentinelFilter {
    private final Sentinel sentinel;
    private long nextMinute = Long.MIN_VALUE;

    /** A minute's mean includes the last value before it, which holds until the minute's first scan. */
    private boolean mayCarrySentinel;

    private enum Content {
        VALUES,
        SENTINEL,
        MIXED
    }

    public SentinelFilter(Sentinel sentinel) {
        this.sentinel = sentinel;
    }

    /** Finds the starts of the minutes in which only the scans can tell the sentinel from the values. */
    public void findMixed(Minutes hour, LongConsumer found) {
        for (int minute = 0; minute < Minutes.PER_HOUR; minute++) {
            if (contentOf(hour.start(minute), hour.tally(minute)) == Content.MIXED) {
                found.accept(hour.start(minute));
            }
        }
    }

    /** A mixed minute counts with those of its first, lowest, highest and last values that are not the sentinel. */
    Tally filter(long start, Tally minute) {
        if (contentOf(start, minute) == Content.VALUES) {
            return minute;
        }
        List<Object> known = Stream.of(Aggregate.FIRST, Aggregate.MIN, Aggregate.MAX, Aggregate.LAST)
                .map(minute::get)
                .filter(value -> value instanceof Number && !sentinel.is(value))
                .toList();
        Tally filtered = new Tally();
        for (Object value : known) {
            filtered.sample(start, value);
            filtered.hold(value, minute.heldMillis() / known.size());
        }
        filtered.skip(minute.heldMillis() - filtered.heldMillis());
        return filtered;
    }

    private Content contentOf(long start, Tally minute) {
        boolean carried = mayCarrySentinel || start != nextMinute;
        nextMinute = start + Span.MINUTE;
        if (minute.count() == 0) {
            mayCarrySentinel = carried && minute.heldMillis() > 0;
            return mayCarrySentinel ? Content.SENTINEL : Content.VALUES;
        }
        mayCarrySentinel = sentinel.is(minute.get(Aggregate.LAST));
        Object low = minute.get(Aggregate.MIN);
        Object high = minute.get(Aggregate.MAX);
        if (carried && sentinel.is(low) && sentinel.is(high)) {
            return Content.SENTINEL;
        }
        return (carried && low instanceof Number) || sentinel.liesWithin(low, high) ? Content.MIXED : Content.VALUES;
    }
}
