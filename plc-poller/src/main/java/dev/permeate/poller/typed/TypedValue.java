package dev.permeate.poller.typed;

import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import dev.permeate.contracts.address.S7Address;
import dev.permeate.contracts.message.TagValueDeserializer;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.register.RawValues;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.WriteTarget;

/**
 * A value to write. Pulse notes store it, so its fields must keep their names.
 *
 * @param raw before scale and offset
 */
public record TypedValue(
        AddressScheme scheme,
        TypedPlace place,
        @JsonDeserialize(using = TagValueDeserializer.class) Object raw) implements EncodedValue {

    @Override
    public boolean overlaps(EncodedValue value) {
        if (!(value instanceof TypedValue other) || scheme != other.scheme) {
            return false;
        }
        return switch (scheme) {
            case S7 ->
                S7Address.parse(place.at())
                        .overlaps(
                                place.type(),
                                place.length(),
                                S7Address.parse(other.place.at()),
                                other.place.type(),
                                other.place.length());
            case LOGIX -> place.at().equalsIgnoreCase(other.place.at());
            default -> place.at().equals(other.place.at());
        };
    }

    @Override
    public WriteTarget target() {
        return targetAt(place.at());
    }

    static WriteTarget targetAt(String at) {
        return new WriteTarget(at, WriteTarget.UNKNOWN.address());
    }

    /** Whether a PLC that holds that has this value. */
    boolean isHeldAs(Object held) {
        Object same = RawValues.as(place.type(), held);
        return same != null && same.equals(RawValues.as(place.type(), raw));
    }
}
