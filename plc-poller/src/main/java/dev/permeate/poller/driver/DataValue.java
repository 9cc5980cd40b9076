package dev.permeate.poller.driver;

import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.RawValues;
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

    /** @param raw before scale and offset; null if what the PLC holds is no value of the tag's type */
    public static DataValue ofRaw(Tag tag, @Nullable Object raw, Moment time) {
        if (raw != null && RawValues.isInvalid(tag, raw)) {
            return bad(Status.BAD_SENSOR_FAILURE, time);
        }
        Object value = raw == null ? null : RawValues.scaled(tag, raw);
        return value == null ? bad(Status.BAD_OUT_OF_RANGE, time) : good(value, time);
    }

    public static DataValue bad(Status status, Moment time) {
        return new DataValue(null, status, time);
    }
}
