package dev.permeate.contracts.register;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Between a tag's value and its raw value, which is what the PLC holds before scale and offset. A raw value is a Boolean,
 * a String, a Long, a BigInteger or a Double. This is for protocols that carry typed values; {@link Codec} is for words.
 */
public final class RawValues {
    private RawValues() {}

    /** The raw value that a number's bits stand for; null for NaN, infinity or a bad BCD digit. */
    public static @Nullable Number ofBits(TagType type, long bits) {
        return RawNumbers.fromBits(type, bits);
    }

    /** The bits of a raw value that its type can hold. */
    public static long bitsOf(TagType type, Number raw) {
        return switch (type) {
            case FLOAT32 -> Float.floatToIntBits(raw.floatValue());
            case FLOAT64 -> Double.doubleToLongBits(raw.doubleValue());
            case BCD16, BCD32 -> Long.parseLong(raw.toString(), 16);
            default -> raw.longValue();
        };
    }

    /** A PLC's value, which may be of another width, as a raw value of this type; null if the type cannot hold it. */
    public static @Nullable Object as(TagType type, Object held) {
        if (!(held instanceof Number number)) {
            boolean fits =
                    held instanceof Boolean ? type == TagType.BOOL : held instanceof String && type == TagType.STRING;
            return fits ? held : null;
        } else if (type == TagType.BOOL || type == TagType.STRING || !Double.isFinite(number.doubleValue())) {
            return null;
        } else if (type == TagType.FLOAT32 || type == TagType.FLOAT64) {
            return number.doubleValue();
        }
        Number narrowed = RawNumbers.fromBits(type, number.longValue() & mask(type));
        return narrowed != null && Decimals.exact(narrowed).compareTo(Decimals.exact(number)) == 0 ? narrowed : null;
    }

    private static long mask(TagType type) {
        return -1L >>> (Long.SIZE - Byte.SIZE * type.bytes());
    }

    /** Whether the profile lists it under {@code invalid}. */
    public static boolean isInvalid(Tag tag, Object raw) {
        return !tag.invalid().isEmpty()
                && raw instanceof Number number
                && tag.invalid().stream()
                        .anyMatch(listed -> tag.type() == TagType.FLOAT32
                                ? listed.floatValue() == number.floatValue()
                                : listed.compareTo(Decimals.exact(number)) == 0);
    }

    /** Null if the scaled number is too large. */
    public static @Nullable Object scaled(Tag tag, Object raw) {
        return raw instanceof Number number ? Decimals.scale(number, tag.scale(), tag.offset()) : raw;
    }

    /** @throws IllegalArgumentException with a reason for the user, if the tag cannot take the value */
    public static Object toWrite(Tag tag, Object value) {
        int[] words = Codec.encode(tag, value);
        return value instanceof Number ? Objects.requireNonNull(Codec.raw(tag, words, 0)) : value;
    }
}
