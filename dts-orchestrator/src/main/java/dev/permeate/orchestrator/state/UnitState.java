package dev.permeate.orchestrator.state;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Operation.Activity;
import dev.permeate.orchestrator.admission.AdmissionState;
import dev.permeate.orchestrator.automation.AutomationReadings;
import dev.permeate.orchestrator.automation.AutomationState;
import dev.permeate.orchestrator.command.CommandHistory;
import dev.permeate.orchestrator.goal.RunGoal;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.plc.LinkStatus;
import dev.permeate.orchestrator.run.LastObservation;
import dev.permeate.orchestrator.run.RunState;
import dev.permeate.orchestrator.sequence.OwedRelease;
import dev.permeate.orchestrator.sequence.RunningSequence;
import dev.permeate.orchestrator.sequence.SequenceState;
import dev.permeate.orchestrator.stop.Stop;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that the orchestrator knows of one unit. It is immutable, and each part is changed only by the package that
 * declares it. A change to any part is stored at once, but for the last four.
 *
 * @param reads how many reads have been asked for, which numbers them
 * @param lastObservation changes with every scan, so it is stored only with another change, and now and then in a run
 * @param readings likewise
 * @param link is never stored
 * @param inputTimes is never stored
 */
public record UnitState(
        String unit,
        AdmissionState admission,
        @Nullable Stop stop,
        SequenceState sequences,
        @Nullable OwedRelease pulse,
        RunState runs,
        CommandHistory commands,
        @Nullable Activity activity,
        long reads,
        AutomationState automation,
        LastObservation lastObservation,
        AutomationReadings readings,
        LinkStatus link,
        InputTimes inputTimes) {

    public static UnitState blank(String unit, Instant now) {
        return new UnitState(
                unit,
                AdmissionState.EMPTY,
                null,
                SequenceState.EMPTY,
                null,
                RunState.EMPTY,
                CommandHistory.EMPTY,
                null,
                0,
                AutomationState.EMPTY,
                LastObservation.NONE,
                AutomationReadings.due(null, LatestScan.NONE),
                LinkStatus.awaited(now),
                InputTimes.STEADY);
    }

    public boolean stopWaiting() {
        return stop != null && commands.isWaiting(stop.command());
    }

    public boolean pulseOpen() {
        return pulse != null;
    }

    /** Whether that command has the running sequence, is the stop, or is a flush whose stop is owed. */
    public boolean carriesOn(String commandId) {
        RunningSequence running = sequences.running();
        RunGoal goal = automation.target().goal();
        return (running != null && running.command().id().equals(commandId))
                || (stop != null && stop.command().id().equals(commandId))
                || (goal != null
                        && goal.owed() != null
                        && goal.start() != null
                        && goal.start().id().equals(commandId));
    }

    /** Before this time a tick has nothing to do, unless it finds the link silent. Null if it never has. */
    public @Nullable Instant wake() {
        return atRest() ? readings.wake() : Instant.EPOCH;
    }

    /** No command is under way. */
    public boolean atRest() {
        return sequences.running() == null && stop == null && pulse == null && admission.equals(AdmissionState.EMPTY);
    }

    public boolean mustBeStoredAfter(UnitState before) {
        return !(admission.equals(before.admission)
                && Objects.equals(stop, before.stop)
                && sequences.equals(before.sequences)
                && Objects.equals(pulse, before.pulse)
                && runs.equals(before.runs)
                && commands.equals(before.commands)
                && Objects.equals(activity, before.activity)
                && reads == before.reads
                && automation.equals(before.automation));
    }

    /** What other services read of it, with or without the memory that only this one does. */
    public Operation toOperation(Instant now, @Nullable JsonNode memory) {
        return new Operation(
                Message.VERSION,
                unit,
                now,
                runs.mode(),
                runs.modeSince(),
                runs.run(),
                activity,
                commands.accepted(),
                runs.externalChanges(),
                stopWaiting(),
                commands.failure() != CommandHistory.Failure.NONE,
                memory,
                automation.shown(runs.run() != null && runs.run().ended() == null));
    }
}
