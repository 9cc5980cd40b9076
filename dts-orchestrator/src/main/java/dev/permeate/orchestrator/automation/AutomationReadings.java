package dev.permeate.orchestrator.automation;

import dev.permeate.orchestrator.goal.RunProgress;
import dev.permeate.orchestrator.plc.LatestScan;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What changes with every scan. The progress is stored along with other changes, and the rest never is.
 *
 * @param shownAt when the target's status was last renewed
 * @param wake when a tick will next have something to do; null if only an input can change anything
 */
public record AutomationReadings(
        @Nullable RunProgress progress,
        LatestScan scan,
        Instant shownAt,
        @Nullable Instant wake) {
    /** For a state that has just been restored, or whose clock has been set. The first tick finds out what is due. */
    public static AutomationReadings due(@Nullable RunProgress progress, LatestScan scan) {
        return new AutomationReadings(progress, scan, Instant.EPOCH, Instant.EPOCH);
    }
}
