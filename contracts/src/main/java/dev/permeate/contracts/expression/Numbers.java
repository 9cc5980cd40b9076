package dev.permeate.contracts.expression;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Arithmetic over Long, BigInteger and Double. Whole numbers stay exact up to 64 bits, signed or not. A result that is
 * not finite is null: were NaN allowed through, a comparison with it would read false and clear an alarm.
 */
final class Numbers {
    private static final long LARGEST_EXACT_DOUBLE = 1L << 53;

    private Numbers() {}

    static @Nullable Number add(Number a, Number b) {
        return apply(a, b, Math::addExact, BigInteger::add, Double::sum);
    }

    static @Nullable Number subtract(Number a, Number b) {
        return apply(a, b, Math::subtractExact, BigInteger::subtract, (x, y) -> x - y);
    }

    static @Nullable Number multiply(Number a, Number b) {
        return apply(a, b, Math::multiplyExact, BigInteger::multiply, (x, y) -> x * y);
    }

    static @Nullable Number divide(Number a, Number b) {
        return finite(a.doubleValue() / b.doubleValue());
    }

    static @Nullable Number remainder(Number a, Number b) {
        return b.doubleValue() == 0 ? null : apply(a, b, (x, y) -> x % y, BigInteger::remainder, (x, y) -> x % y);
    }

    static @Nullable Number power(Number base, Number exponent) {
        if (base instanceof Long x && exponent instanceof Long y && y >= 0 && y <= Long.SIZE) {
            return whole(BigInteger.valueOf(x).pow(y.intValue()));
        }
        return finite(Math.pow(base.doubleValue(), exponent.doubleValue()));
    }

    /** Bits are numbered from 0, the lowest. A negative number has those of its two's complement, as in a PLC. */
    static @Nullable Boolean bit(Number value, Number number) {
        BigInteger bits = integer(value);
        boolean exists = integer(number) != null && number.doubleValue() >= 0 && number.doubleValue() < Long.SIZE;
        return (bits == null || !exists) ? null : Boolean.valueOf(bits.testBit(number.intValue()));
    }

    static @Nullable Number bitAnd(Number a, Number b) {
        BigInteger x = integer(a);
        BigInteger y = integer(b);
        return x == null || y == null ? null : whole(x.and(y));
    }

    /** Null if it has a fraction. */
    private static @Nullable BigInteger integer(Number value) {
        double decimal = value.doubleValue();
        return Double.compare(decimal, Math.rint(decimal)) == 0 ? exact(value).toBigInteger() : null;
    }

    static @Nullable Number negate(Number a) {
        return subtract(0L, a);
    }

    /** Towards zero. */
    static @Nullable Number truncate(Number a) {
        return a instanceof Double ? whole(exact(a).toBigInteger()) : a;
    }

    static int compare(Number a, Number b) {
        if (a instanceof Long x && b instanceof Long y) {
            return Long.compare(x, y);
        }
        double x = a.doubleValue();
        double y = b.doubleValue();
        if (x != y) {
            return x < y ? -1 : 1;
        }
        return Math.abs(x) < (double) LARGEST_EXACT_DOUBLE ? 0 : exact(a).compareTo(exact(b));
    }

    /** Adding zero turns -0.0 into 0.0. */
    static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? Double.valueOf(value + 0.0) : null;
    }

    static @Nullable Number whole(BigInteger value) {
        if (value.bitLength() < Long.SIZE) {
            return Long.valueOf(value.longValue());
        }
        return value.bitLength() == Long.SIZE ? value : finite(value.doubleValue());
    }

    private static @Nullable Number apply(
            Number a,
            Number b,
            LongBinaryOperator small,
            BinaryOperator<BigInteger> large,
            DoubleBinaryOperator decimal) {
        if (a instanceof Double || b instanceof Double) {
            return finite(decimal.applyAsDouble(a.doubleValue(), b.doubleValue()));
        }
        if (a instanceof Long x && b instanceof Long y) {
            try {
                return small.applyAsLong(x, y);
            } catch (ArithmeticException overflow) {
                return whole(large.apply(BigInteger.valueOf(x), BigInteger.valueOf(y)));
            }
        }
        return whole(large.apply(exact(a).toBigInteger(), exact(b).toBigInteger()));
    }

    private static BigDecimal exact(Number value) {
        if (value instanceof BigInteger large) {
            return new BigDecimal(large);
        }
        return value instanceof Double decimal ? new BigDecimal(decimal) : BigDecimal.valueOf(value.longValue());
    }
}
