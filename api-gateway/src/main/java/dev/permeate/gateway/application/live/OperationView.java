package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Automation;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Operation;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a unit is doing: the orchestrator's state joined with the latest scan.
 *
 * @param status {@code idle}, or the activity's
 * @param mode null unless it is Good just now
 * @param run the run under way, or else the last one
 * @param step null unless a run is under way
 * @param stepsSeen the names of the steps that this gateway has seen the run in
 * @param activity what was last asked for or noticed
 * @param commands the recent ones, oldest first
 * @param externalChanges the last ten mode changes made at the panel
 * @param target null unless something will end the run by itself
 * @param protectiveAlarms the alarms of the unit's stop_on that are active, and so refuse starts
 * @param nextScheduled null if no schedule has a coming time
 */
public record OperationView(
        String unit,
        @Nullable Instant time,
        String status,
        @Nullable Integer mode,
        @Nullable String modeLabel,
        @Nullable Instant modeSince,
        Operation.@Nullable Run run,
        @Nullable StepView step,
        List<String> stepsSeen,
        Operation.@Nullable Activity activity,
        List<CommandState> commands,
        List<EventDetails.ModeChange> externalChanges,
        boolean stopWaiting,
        boolean commandFailed,
        @Nullable TargetView target,
        ServiceView service,
        List<String> protectiveAlarms,
        @Nullable NextScheduled nextScheduled) {
    private static final String IDLE = "idle";

    public static OperationView of(UnitReading reading, @Nullable Operation operation, List<String> stepsSeen) {
        String unit = reading.unit().id();
        if (operation == null) {
            return new OperationView(
                    unit,
                    null,
                    IDLE,
                    reading.mode(),
                    reading.modeLabel(),
                    null,
                    null,
                    null,
                    List.of(),
                    null,
                    List.of(),
                    List.of(),
                    false,
                    false,
                    null,
                    ServiceView.of(Automation.NONE),
                    List.of(),
                    null);
        }
        Automation automation = operation.automationOrNone();
        Operation.Activity activity = operation.activity();
        return new OperationView(
                unit,
                operation.time(),
                activity == null ? IDLE : activity.status().text(),
                reading.mode(),
                reading.modeLabel(),
                operation.modeSince(),
                operation.run(),
                StepView.of(reading, operation),
                stepsSeen,
                activity,
                operation.commands(),
                operation.externalChanges(),
                operation.stopWaiting(),
                operation.commandFailed(),
                TargetView.of(reading, operation),
                ServiceView.of(automation),
                automation.protectiveAlarms(),
                NextScheduled.of(automation));
    }
}
