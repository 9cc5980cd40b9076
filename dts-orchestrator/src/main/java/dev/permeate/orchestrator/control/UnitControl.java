package dev.permeate.orchestrator.control;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.orchestrator.admission.AdmissionState;
import dev.permeate.orchestrator.admission.CommandAdmission;
import dev.permeate.orchestrator.automation.Automator;
import dev.permeate.orchestrator.automation.ChangeHandler;
import dev.permeate.orchestrator.command.ActivityTracker;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plc.LatestScan;
import dev.permeate.orchestrator.plc.LinkStatus;
import dev.permeate.orchestrator.run.LastObservation;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.sequence.OwedRelease;
import dev.permeate.orchestrator.sequence.PulseReleaser;
import dev.permeate.orchestrator.sequence.SequenceRunner;
import dev.permeate.orchestrator.sequence.SequenceState;
import dev.permeate.orchestrator.state.UnitState;
import dev.permeate.orchestrator.stop.Stop;
import dev.permeate.orchestrator.stop.StopProcedure;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Handles one input for one unit. It gives each part of the core its own piece of the state, hands the input to the
 * parts in turn, and gathers their pieces into the next state. Each part calls only those that are made before it.
 */
final class UnitControl {
    private final UnitState before;
    private final UnitContext context;
    private final ActivityTracker activity;
    private final CommandLog commands;
    private final RunTracker runs;
    private final Automator automator;

    /** The parts that carry out commands. Most inputs are scans, which need none of them unless there is a stop. */
    private record CommandParts(
            PulseReleaser pulses, SequenceRunner sequences, StopProcedure stops, CommandAdmission admission) {}

    UnitControl(Unit unit, UnitState before, LinkStatus link, Instant now) {
        this.before = before;
        context = new UnitContext(unit, now, link, before.readings().scan(), before.reads());
        activity = new ActivityTracker(now, before.activity());
        commands = new CommandLog(context, activity, before.commands());
        runs = new RunTracker(context, commands, activity, before.runs(), before.lastObservation());
        automator = new Automator(context, commands, runs, before.automation(), before.readings());
    }

    private CommandParts commandParts() {
        var pulses = new PulseReleaser(context, commands, before.pulse());
        var sequences = new SequenceRunner(context, commands, activity, runs, pulses, before.sequences());
        var stops = new StopProcedure(context, commands, runs, sequences, before.stop());
        var admission = new CommandAdmission(
                context,
                commands,
                activity,
                runs,
                sequences,
                stops,
                automator.permit(),
                automator.targets(),
                before.admission());
        return new CommandParts(pulses, sequences, stops, admission);
    }

    Transition<UnitState> onScan(LatestScan scan) {
        if (before.stop() == null) {
            runs.observe(scan.observation(), before.sequences().running() != null);
            automator.onScan(scan);
            return finish(before.admission(), null, before.sequences(), before.pulse());
        }
        CommandParts parts = commandParts();
        parts.stops.observe(scan.observation());
        automator.onScan(scan);
        return finish(parts);
    }

    Transition<UnitState> onCommand(Command command) {
        CommandParts parts = commandParts();
        if (command.change() == null) {
            parts.admission.onCommand(command);
        } else {
            new ChangeHandler(context, commands, runs, parts.sequences, parts.stops, parts.admission, automator)
                    .onChange(command, command.change());
        }
        return finish(parts);
    }

    Transition<UnitState> onAlarms(UnitAlarms alarms) {
        automator.permit().onAlarms(alarms);
        return finish(before.admission(), before.stop(), before.sequences(), before.pulse());
    }

    Transition<UnitState> onReply(PlcReply reply) {
        CommandParts parts = commandParts();
        runs.onReply(reply);
        parts.pulses.onReply(reply);
        parts.admission.singleWrites().onReply(reply);
        parts.sequences.noteReply(reply).ifPresent(parts.stops::observe);
        parts.stops.afterSequence(parts.sequences.onReply(reply));
        parts.stops.onReply(reply);
        parts.admission.onReply(reply);
        return finish(parts);
    }

    Transition<UnitState> onTick() {
        CommandParts parts = commandParts();
        parts.pulses.onTick();
        parts.admission.singleWrites().onTick();
        parts.stops.afterSequence(parts.sequences.onTick());
        parts.stops.onTick();
        parts.admission.onTick();
        automator.onTick(parts.admission, parts.sequences, parts.stops);
        return finish(parts);
    }

    /** Closes what was open when the unit left the fleet file. An open pulse is kept, to be released if it comes back. */
    Transition<UnitState> onRemoved() {
        String removed = "The unit was removed from the fleet file";
        String advice = " Permeate can no longer see it or stop it. Use the panel.";
        CommandParts parts = commandParts();
        parts.admission.refuseAll(Refusal.LINK_DOWN, removed + ", and nothing was written." + advice);
        parts.admission.singleWrites().giveUp("the unit was removed from the fleet file");
        parts.stops.failAll(removed + "." + advice);
        automator.targets().onRemoved(removed + "." + advice);
        runs.giveUpRun(removed, advice);
        return finish(parts);
    }

    /** Tells the crew that the state is only what could be salvaged, and closes whatever that leaves open. */
    Transition<UnitState> onSalvaged() {
        String unreadable = "The stored state of the unit could not be read whole";
        String advice = " Check the unit at the panel.";
        CommandParts parts = commandParts();
        parts.pulses.releaseNow();
        failOpenCommands(unreadable + ", so this command does not carry on." + advice);
        if (runs.last().equals(LastObservation.NONE)) {
            runs.giveUpRun(unreadable, "");
        }
        commands.raiseFailure(
                new CommandRef("state-lost", "restore", Event.SYSTEM, context.now()),
                unreadable + ". A target, a schedule or a waiting stop may have been lost, or a pulse left unreleased."
                        + advice);
        return finish(parts);
    }

    /** Tells the crew of the work that a backup held, none of which is taken up again. */
    Transition<UnitState> onBackupRestored(boolean owedAStop) {
        String restored = "Permeate was restored from a backup";
        String advice = " Check the unit at the panel.";
        failOpenCommands(restored + ", so this command does not carry on." + advice);
        if (owedAStop) {
            commands.raiseFailure(
                    new CommandRef("backup-restored", "restore", Event.SYSTEM, context.now()),
                    restored + ", so the run that was under way has lost its target and will not be stopped." + advice);
        }
        return finish(commandParts());
    }

    private void failOpenCommands(String reason) {
        for (CommandState old : commands.history().accepted()) {
            if (old.ended() == null && !before.carriesOn(old.id())) {
                commands.fail(new CommandRef(old.id(), old.name(), old.user(), context.now()), reason);
            }
        }
    }

    private Transition<UnitState> finish(CommandParts parts) {
        return finish(parts.admission.state(), parts.stops.current(), parts.sequences.state(), parts.pulses.open());
    }

    private Transition<UnitState> finish(
            AdmissionState admission, @Nullable Stop stop, SequenceState sequences, @Nullable OwedRelease pulse) {
        automator.settle(sequences.runningCommand(), stop != null);
        UnitState after = new UnitState(
                before.unit(),
                admission,
                stop,
                sequences,
                pulse,
                runs.state(),
                commands.history(),
                activity.current(),
                context.reads(),
                automator.state(),
                runs.last(),
                automator.readings(),
                context.link(),
                before.inputTimes());
        if (!commands.repliesToSend().isEmpty()) {
            Operation shown = after.toOperation(context.now(), null);
            commands.repliesToSend().forEach(reply -> context.send(reply.toMessage(shown, after.commands())));
        }
        boolean store = !context.outputs().isEmpty()
                || runs.storeDue()
                || automator.reportDue()
                || after.mustBeStoredAfter(before);
        return new Transition<>(after, store, context.outputs());
    }
}
