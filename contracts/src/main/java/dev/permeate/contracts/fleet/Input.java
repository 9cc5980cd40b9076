package dev.permeate.contracts.fleet;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A tag whose values come from elsewhere than the unit's PLC.
 *
 * @param unit such as {@code %}; empty if it has none
 * @param staleAfter a value older than this is not Good
 * @param from the tag that supplies it; null if a client sends it
 */
public record Input(
        String name,
        String unit,
        Duration staleAfter,
        @Nullable Source from) {
    public record Source(String unit, String tag) {
        /** As the fleet file has it. */
        public String text() {
            return "unit:" + unit + "/" + tag;
        }
    }
}
