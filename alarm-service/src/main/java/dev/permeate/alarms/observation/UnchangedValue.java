package dev.permeate.alarms.observation;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import dev.permeate.contracts.message.TagValueDeserializer;
import java.time.Duration;
import java.time.Instant;

/**
 * How long one tag has kept its value. It may have changed during a gap in the scans, so this gives a range: at least
 * the time for which it was watched, and at most the time since it was last seen to change.
 *
 * @param seen the last scan in which it was Good
 */
public record UnchangedValue(
        @JsonDeserialize(using = TagValueDeserializer.class) Object value,
        Instant changed,
        Instant seen,
        long watchedMillis) {

    private static final long SHORT_GAP_MILLIS = 60_000;
    private static final long FIRST_CHECKPOINT_MILLIS = 5_000;

    static UnchangedValue of(Object value, Instant at) {
        return new UnchangedValue(value, at, at, 0);
    }

    UnchangedValue next(Object newValue, Instant at, Duration staleAfter) {
        if (!newValue.equals(value)) {
            return of(newValue, at);
        }
        long gap = Math.max(0, at.toEpochMilli() - seen.toEpochMilli());
        if (gap <= staleAfter.toMillis()) {
            return new UnchangedValue(value, changed, at, watchedMillis + gap);
        }
        // After a long gap the same value is likely to be chance: the same step of another run, say.
        boolean bridged = gap <= Math.max(SHORT_GAP_MILLIS, watchedMillis);
        return new UnchangedValue(value, changed, at, bridged ? watchedMillis : 0);
    }

    UnchangedValue movedBy(Duration step) {
        return new UnchangedValue(value, changed.plus(step), seen.plus(step), watchedMillis);
    }

    double atLeastSeconds() {
        return watchedMillis / 1000.0;
    }

    double atMostSeconds() {
        return Math.max(watchedMillis, seen.toEpochMilli() - changed.toEpochMilli()) / 1000.0;
    }

    /**
     * Goes up each time that the watched time doubles, and the state is stored only then. That costs nothing for a tag
     * that changes on every scan and little for one that never does, and a restart loses half the time at most.
     */
    int checkpoint() {
        return Long.SIZE - Long.numberOfLeadingZeros(watchedMillis / FIRST_CHECKPOINT_MILLIS);
    }
}
