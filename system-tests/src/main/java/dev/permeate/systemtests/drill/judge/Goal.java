package dev.permeate.systemtests.drill.judge;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The target that the drill gave a run. It has one of the two parts.
 *
 * @param confirmed when a target that was set during the run was confirmed; null for one that came with the start
 */
public record Goal(
        @Nullable Double gallons,
        @Nullable Duration production,
        @Nullable Instant confirmed) {
    public static Goal ofGallons(double gallons) {
        return new Goal(gallons, null, null);
    }

    public static Goal ofProduction(Duration production) {
        return new Goal(null, production, null);
    }

    public Goal confirmedAt(Instant time) {
        return new Goal(gallons, production, time);
    }
}
