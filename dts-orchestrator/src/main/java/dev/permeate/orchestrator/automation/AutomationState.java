package dev.permeate.orchestrator.automation;

import dev.permeate.contracts.message.Automation;
import dev.permeate.orchestrator.goal.TargetState;
import dev.permeate.orchestrator.permit.PermitState;
import dev.permeate.orchestrator.schedule.ScheduleState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a unit does by itself. A change to it is stored at once.
 *
 * @param protectiveAlarms only for showing, as is {@code schedulesHeld}
 */
public record AutomationState(
        TargetState target,
        PermitState permit,
        ScheduleState schedules,
        List<String> protectiveAlarms,
        @Nullable String schedulesHeld) {
    public static final AutomationState EMPTY =
            new AutomationState(TargetState.EMPTY, PermitState.EMPTY, ScheduleState.EMPTY, List.of(), null);

    /** Null if there is nothing to show. */
    public @Nullable Automation shown(boolean runUnderWay) {
        Automation shown = new Automation(
                target.shown(),
                permit.service(),
                protectiveAlarms,
                schedules.statuses(runUnderWay),
                schedulesHeld,
                schedules.missed(),
                permit.awaitsResume() ? true : null);
        return shown.equals(Automation.NONE) ? null : shown;
    }
}
