package dev.permeate.contracts.sequence;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A step of a run, which the PLC goes through by itself.
 *
 * @param timer the tag that counts it down; null if it lasts until it is stopped
 * @param timerStart what that timer counts down from
 * @param timerUnit how long one count of that timer lasts
 */
public record RunStep(
        String name, String label, int mode, @Nullable String timer, int timerStart, Duration timerUnit) {
    public static final Duration DEFAULT_TIMER_UNIT = Duration.ofMillis(100);

    public RunStep(String name, String label, int mode, @Nullable String timer, int timerStart) {
        this(name, label, mode, timer, timerStart, DEFAULT_TIMER_UNIT);
    }

    /** How long the step's timer takes for that many counts. */
    public Duration duration(long timerCounts) {
        return timerUnit.multipliedBy(timerCounts);
    }

    /** In whole percent. A timer above its start is not running. */
    public int progress(long timerNow) {
        return timerStart <= 0 || timerNow > timerStart ? 0 : (int) (100 * (timerStart - timerNow) / timerStart);
    }
}
