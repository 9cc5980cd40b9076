package dev.permeate.gateway.opcua.history;

import dev.permeate.contracts.history.Span;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.time.Instant;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.jspecify.annotations.Nullable;

/**
 * The times that a raw or event read covers, by the rules of Part 11: it has its start and not its end, and runs
 * backwards if the end is the earlier. With only one time, it runs from there until it has the number asked for.
 *
 * @param start where the read begins, which is the end time if only that was given
 * @param end null if it runs on
 */
record TimeDomain(DateTime start, @Nullable DateTime end, boolean backwards) {
    private static final long TICKS_A_MILLISECOND = 10_000;
    private static final long EPOCH_TICKS = new DateTime(Instant.EPOCH).utcTime();

    static TimeDomain of(DateTime start, DateTime end, long count) {
        boolean hasStart = start.utcTime() > 0;
        boolean hasEnd = end.utcTime() > 0;
        if (hasStart && hasEnd) {
            return new TimeDomain(start, end, end.utcTime() < start.utcTime());
        }
        if (count == 0 || hasStart == hasEnd) {
            throw StatusMapping.refusal(
                    StatusCodes.Bad_InvalidTimestampArgument,
                    "Give two of the start, the end and the number of values");
        }
        return new TimeDomain(hasStart ? start : end, null, hasEnd);
    }

    /** OPC UA's times are finer than history's milliseconds. */
    static long floorMillis(DateTime time) {
        return Math.min(Span.ALL.to() - 1, Math.floorDiv(time.utcTime() - EPOCH_TICKS, TICKS_A_MILLISECOND));
    }

    static long ceilMillis(DateTime time) {
        return floorMillis(time) + (time.utcTime() % TICKS_A_MILLISECOND == 0 ? 0 : 1);
    }

    static DateTime plusMillis(DateTime time, long millis) {
        return new DateTime(time.utcTime() + millis * TICKS_A_MILLISECOND);
    }

    Span span() {
        if (start.equals(end)) {
            return new Span(ceilMillis(start), floorMillis(start) + 1);
        }
        return backwards
                ? new Span(end == null ? Span.ALL.from() : floorMillis(end) + 1, floorMillis(start) + 1)
                : new Span(ceilMillis(start), end == null ? Span.ALL.to() : ceilMillis(end));
    }
}
