package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A value for one of a unit's inputs.
 *
 * @param time when a gateway received it, or its source was scanned. Its age counts from then
 * @param from the input's {@code from}, if a poller took the value from there
 * @param user who sent it, if a caller did
 */
public record InputValue(
        int v,
        String unit,
        String name,
        Instant time,
        Double value,
        @Nullable String from,
        @Nullable String user) implements UnitMessage {
    /** Far beyond any measurement, and small enough for history to add up. */
    public static final double MAX_MAGNITUDE = 1e15;

    public static boolean inRange(double value) {
        return Math.abs(value) <= MAX_MAGNITUDE;
    }
}
