package dev.permeate.contracts.message;

import org.jspecify.annotations.Nullable;

/**
 * When a run is to stop. The first part that is met stops it. Volume and time count from the start of the run, whenever
 * the target was set.
 *
 * @param gallons US gallons
 * @param durationMillis time in production
 * @param tankLevel in the unit of the tag {@link #TANK_LEVEL}
 */
public record RunTarget(
        @Nullable Double litres,
        @Nullable Double gallons,
        @Nullable Long durationMillis,
        @Nullable Double tankLevel) {
    /** The tag or input that holds the tank's level. */
    public static final String TANK_LEVEL = "tank_level";

    /** The parameter that says how long the tank must have been full. */
    public static final String TANK_SETTLE = "tank_settle";

    public static final double LITRES_PER_GALLON = 3.785411784;
}
