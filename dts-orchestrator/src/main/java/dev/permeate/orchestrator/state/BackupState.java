package dev.permeate.orchestrator.state;

import dev.permeate.contracts.message.Operation;
import dev.permeate.orchestrator.automation.AutomationState;
import dev.permeate.orchestrator.goal.TargetState;
import dev.permeate.orchestrator.permit.PermitState;
import java.time.Instant;

/**
 * A state that comes from a backup. It may be weeks old, and the work in it has long since been done or given up. So no
 * command, pulse, stop or target is taken up again, and the schedules wait for a person.
 */
public final class BackupState {
    private BackupState() {}

    public static boolean isMarked(Operation stored) {
        return stored.memory() != null && stored.memory().has(Operation.FROM_BACKUP);
    }

    static UnitState withoutWork(UnitState state, Instant now) {
        UnitState blank = UnitState.blank(state.unit(), now);
        AutomationState old = state.automation();
        PermitState permit = new PermitState(
                old.permit().service(),
                old.permit().alarms(),
                !old.schedules().entries().isEmpty());
        return new UnitState(
                state.unit(),
                blank.admission(),
                null,
                blank.sequences(),
                null,
                state.runs(),
                state.commands(),
                state.activity(),
                state.reads(),
                new AutomationState(
                        TargetState.EMPTY, permit, old.schedules(), old.protectiveAlarms(), old.schedulesHeld()),
                state.lastObservation(),
                blank.readings(),
                state.link(),
                state.inputTimes());
    }
}
