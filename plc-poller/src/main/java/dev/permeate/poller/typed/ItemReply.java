package dev.permeate.poller.typed;

import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.register.RawValues;

/** What a PLC said of one of the values in a request. */
public sealed interface ItemReply {
    /**
     * @param value a Boolean, String, Long, BigInteger or Double, which need not fit the tag's type
     * @param plcType what the PLC calls its type
     */
    record Held(Object value, String plcType) implements ItemReply {}

    /** @param reason part of a sentence for a person */
    record Missing(Status status, String reason) implements ItemReply {}

    /** A number from its bits. */
    static ItemReply ofBits(TagType type, long bits, String plcType) {
        Number number = RawValues.ofBits(type, bits);
        return number == null
                ? new Missing(Status.BAD_OUT_OF_RANGE, "it is no valid " + plcType)
                : new Held(number, plcType);
    }
}
