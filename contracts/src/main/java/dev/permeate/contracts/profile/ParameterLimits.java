package dev.permeate.contracts.profile;

import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The values to which a parameter may be set. Each limit is a Number or a Duration, like the parameter itself. */
public record ParameterLimits(
        @Nullable Object min, @Nullable Object max) {
    public static final ParameterLimits NONE = new ParameterLimits(null, null);

    public boolean allow(Object value) {
        return (min == null || size(value).compareTo(size(min)) >= 0)
                && (max == null || size(value).compareTo(size(max)) <= 0);
    }

    private static BigDecimal size(Object value) {
        return value instanceof Duration duration
                ? BigDecimal.valueOf(duration.toMillis())
                : new BigDecimal(value.toString());
    }
}
