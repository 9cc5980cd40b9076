package dev.permeate.gateway.application.command;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.register.Codec;
import dev.permeate.gateway.application.refusal.Refusal;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Which values a tag can hold. */
final class WritableValues {
    private WritableValues() {}

    /** The value to write, if the tag can hold it. */
    static Object checked(Tag tag, TagWrites.NewValue asked) {
        Object value = asked.nearest() && asked.value() instanceof Number number ? nearest(tag, number) : asked.value();
        try {
            Codec.asHeld(tag, value);
        } catch (IllegalArgumentException e) {
            throw new Refusal.Invalid("invalid_value", String.valueOf(e.getMessage())).exception();
        }
        return value;
    }

    /** The closest of the tag's steps. It may lie outside the tag's range, and is then refused like any other. */
    private static Number nearest(Tag tag, Number value) {
        if (tag.type() == TagType.FLOAT32 || tag.type() == TagType.FLOAT64) {
            return value;
        }
        BigDecimal steps = exact(value).subtract(tag.offset()).divide(tag.scale(), 0, RoundingMode.HALF_UP);
        BigDecimal nearest = steps.multiply(tag.scale()).add(tag.offset());
        if (nearest.stripTrailingZeros().scale() > 0) {
            return nearest.doubleValue();
        }
        return nearest.toBigInteger().bitLength() < Long.SIZE ? (Number) nearest.longValue() : nearest.toBigInteger();
    }

    /** Whether the PLC holds what was written. A float32 keeps only some of the digits, which is no difference. */
    static boolean readsAsWritten(Tag tag, Object written, Object readBack) {
        if (!(written instanceof Number) || !(readBack instanceof Number read)) {
            return written.equals(readBack);
        }
        return Codec.asHeld(tag, written) instanceof Number stored
                && exact(stored).compareTo(exact(read)) == 0;
    }

    private static BigDecimal exact(Number value) {
        return new BigDecimal(value.toString());
    }
}
