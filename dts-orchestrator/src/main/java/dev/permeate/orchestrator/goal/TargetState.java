package dev.permeate.orchestrator.goal;

import dev.permeate.contracts.message.TargetStatus;
import org.jspecify.annotations.Nullable;

/**
 * What {@link TargetKeeper} stores whenever it changes.
 *
 * @param shown what people are told of the goal and the time limit. No decision depends on it
 */
public record TargetState(@Nullable RunGoal goal, @Nullable TargetStatus shown) {
    public static final TargetState EMPTY = new TargetState(null, null);
}
