package dev.permeate.poller.driver;

import dev.permeate.contracts.message.Status;
import dev.permeate.poller.time.Moment;
import org.jspecify.annotations.Nullable;

/**
 * What one read found of one tag.
 *
 * @param value null if the status is bad
 * @param time when the reply arrived, or the wait for it ended
 */
public record DataValue(@Nullable Object value, Status status, Moment time) {
    public static DataValue good(Object value, Moment time) {
        return new DataValue(value, Status.GOOD, time);
    }

    public static DataValue bad(Status status, Moment time) {
        return new DataValue(null, status, time);
    }
}
