package dev.permeate.contracts.history;

import dev.permeate.contracts.message.Named;
import org.jspecify.annotations.Nullable;

/**
 * How the product's TDS in steady production has moved since the baseline was reset.
 *
 * @param current that of the latest run that has one
 * @param percentPerMonth its change in 30 days; null with too few runs
 * @param temperatureCorrected whether the figures are for water at 25 °C. Warm water lets more salt through
 */
public record TdsTrend(
        State status,
        String advice,
        @Nullable Double current,
        @Nullable Double percentPerMonth,
        boolean temperatureCorrected) {

    public enum State implements Named {
        TOO_FEW_RUNS,
        STEADY,
        RISING,
        FALLING
    }
}
