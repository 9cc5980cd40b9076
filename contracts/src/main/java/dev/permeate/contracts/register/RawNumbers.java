package dev.permeate.contracts.register;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Between numbers and the bits of the numeric types, most significant first. */
final class RawNumbers {
    private RawNumbers() {}

    static @Nullable Number fromBits(TagType type, long bits) {
        return switch (type) {
            case INT8 -> (long) (byte) bits;
            case INT16 -> (long) (short) bits;
            case INT32 -> (long) (int) bits;
            case UINT64 -> bits >= 0 ? Long.valueOf(bits) : new BigInteger(Long.toUnsignedString(bits));
            case FLOAT32 -> {
                float value = Float.intBitsToFloat((int) bits);
                yield Float.isFinite(value) ? Double.valueOf(Decimals.shortest(value)) : null;
            }
            case FLOAT64 -> {
                double value = Double.longBitsToDouble(bits);
                yield Double.isFinite(value) ? Double.valueOf(value + 0.0) : null;
            }
            case BCD16, BCD32 -> fromBcd(bits);
            default -> Long.valueOf(bits);
        };
    }

    /** Takes the tag's offset and scale off a finite value, and refuses what the tag cannot hold. */
    static long toBits(Tag tag, Number number) {
        // A number too small for a double could have an exponent that makes exact arithmetic take minutes.
        BigDecimal value = number.doubleValue() == 0 ? BigDecimal.ZERO : Decimals.exact(number);
        if (tag.min() != null && value.compareTo(tag.min()) < 0) {
            throw refusal(tag, "at least " + plain(tag.min()), number);
        }
        if (tag.max() != null && value.compareTo(tag.max()) > 0) {
            throw refusal(tag, "at most " + plain(tag.max()), number);
        }
        BigDecimal raw = value.subtract(tag.offset()).divide(tag.scale(), MathContext.DECIMAL128);
        if (tag.type() == TagType.FLOAT32 && Float.isFinite(raw.floatValue())) {
            return Float.floatToIntBits(raw.floatValue());
        }
        if (tag.type() == TagType.FLOAT64 && Double.isFinite(raw.doubleValue())) {
            return Double.doubleToLongBits(raw.doubleValue());
        }
        if (tag.type() == TagType.FLOAT32 || tag.type() == TagType.FLOAT64) {
            throw refusal(tag, "a number that fits " + tag.type().text(), number);
        }
        long whole = wholeSteps(tag, raw, number).longValue();
        return tag.type() == TagType.BCD16 || tag.type() == TagType.BCD32
                ? Long.parseLong(Long.toString(whole), 16)
                : whole;
    }

    private static BigInteger wholeSteps(Tag tag, BigDecimal raw, Number number) {
        BigDecimal nearest = raw.setScale(0, RoundingMode.HALF_UP);
        BigDecimal lowest = lowest(tag.type());
        BigDecimal highest = highest(tag.type());
        if (nearest.compareTo(lowest) < 0 || nearest.compareTo(highest) > 0) {
            BigDecimal one = scaled(tag, lowest);
            BigDecimal other = scaled(tag, highest);
            throw refusal(
                    tag,
                    plain(one.min(other)) + " to " + plain(one.max(other)) + " ("
                            + tag.type().text() + ")",
                    number);
        }
        // With a long scale the exact value has more digits than a caller can send, so what a read shows is accepted.
        boolean asRead = number instanceof Double && scaled(tag, nearest).doubleValue() == number.doubleValue();
        if (nearest.compareTo(raw) != 0 && !asRead) {
            boolean unscaled =
                    tag.scale().compareTo(BigDecimal.ONE) == 0 && tag.offset().signum() == 0;
            throw refusal(
                    tag,
                    unscaled
                            ? "a whole number"
                            : "steps of " + plain(tag.scale().abs()) + ", such as "
                                    + scaled(tag, nearest).doubleValue(),
                    number);
        }
        return nearest.toBigInteger();
    }

    private static BigDecimal lowest(TagType type) {
        return BigDecimal.valueOf(
                switch (type) {
                    case INT8 -> Byte.MIN_VALUE;
                    case INT16 -> Short.MIN_VALUE;
                    case INT32 -> Integer.MIN_VALUE;
                    case INT64 -> Long.MIN_VALUE;
                    default -> 0L;
                });
    }

    private static BigDecimal highest(TagType type) {
        return new BigDecimal(Long.toUnsignedString(
                switch (type) {
                    case INT8 -> Byte.MAX_VALUE;
                    case UINT8 -> 0xFFL;
                    case INT16 -> Short.MAX_VALUE;
                    case UINT16 -> 0xFFFFL;
                    case INT32 -> Integer.MAX_VALUE;
                    case UINT32 -> 0xFFFF_FFFFL;
                    case INT64 -> Long.MAX_VALUE;
                    case BCD16 -> 9999L;
                    case BCD32 -> 9999_9999L;
                    default -> 0xFFFF_FFFF_FFFF_FFFFL;
                }));
    }

    private static @Nullable Long fromBcd(long bits) {
        long value = 0;
        for (int shift = 28; shift >= 0; shift -= 4) {
            long digit = (bits >> shift) & 0xF;
            if (digit > 9) {
                return null;
            }
            value = value * 10 + digit;
        }
        return value;
    }

    private static BigDecimal scaled(Tag tag, BigDecimal raw) {
        return raw.multiply(tag.scale()).add(tag.offset());
    }

    private static String plain(BigDecimal value) {
        return value.stripTrailingZeros().toPlainString();
    }

    private static IllegalArgumentException refusal(Tag tag, String takes, Number given) {
        return new IllegalArgumentException(tag.name() + " takes " + takes + ", not " + given);
    }
}
