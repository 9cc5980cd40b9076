package dev.permeate.orchestrator.run;

import dev.permeate.contracts.message.EventDetails.ModeChange;
import dev.permeate.contracts.message.Operation.Run;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@link RunTracker} keeps between inputs, apart from the {@link LastObservation}.
 *
 * @param run the run under way, or else the last one
 * @param externalChanges the latest mode changes that neither a write of ours nor a timer explains
 */
public record RunState(
        @Nullable Integer mode,
        @Nullable Instant modeSince,
        @Nullable Run run,
        List<ModeChange> externalChanges,
        List<ExpectedChange> expectedChanges) {
    public static final RunState EMPTY = new RunState(null, null, null, List.of(), List.of());
}
