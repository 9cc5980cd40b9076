package dev.permeate.orchestrator.control;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Transition;
import dev.permeate.orchestrator.admission.AdmissionState;
import dev.permeate.orchestrator.admission.CommandAdmission;
import dev.permeate.orchestrator.command.ActivityTracker;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plc.LinkStatus;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.run.LastObservation;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.sequence.PulseReleaser;
import dev.permeate.orchestrator.sequence.SequenceRunner;
import dev.permeate.orchestrator.state.UnitState;
import dev.permeate.orchestrator.stop.StopProcedure;
import java.time.Instant;
import java.util.stream.Stream;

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
    private final PulseReleaser pulses;
    private final SequenceRunner sequences;
    private final StopProcedure stops;

    UnitControl(Unit unit, UnitState before, LinkStatus link, Instant now) {
        this.before = before;
        context = new UnitContext(unit, now, link, before.reads());
        activity = new ActivityTracker(now, before.activity());
        commands = new CommandLog(context, activity, before.commands());
        runs = new RunTracker(context, commands, activity, before.runs(), before.lastObservation());
        pulses = new PulseReleaser(context, commands, before.pulse());
        sequences = new SequenceRunner(context, commands, activity, runs, pulses, before.sequences());
        stops = new StopProcedure(context, commands, runs, sequences, before.stop());
    }

    /** Made only when it is needed: most inputs are scans, which do not concern it. */
    private CommandAdmission admission() {
        return new CommandAdmission(context, commands, activity, runs, sequences, stops, before.admission());
    }

    Transition<UnitState> onScan(Observation scan) {
        stops.observe(scan);
        return finish(before.admission());
    }

    Transition<UnitState> onCommand(Command command) {
        CommandAdmission admission = admission();
        admission.onCommand(command);
        return finish(admission.state());
    }

    Transition<UnitState> onReply(PlcReply reply) {
        CommandAdmission admission = admission();
        runs.onReply(reply);
        pulses.onReply(reply);
        admission.singleWrites().onReply(reply);
        sequences.noteReply(reply).ifPresent(stops::observe);
        stops.afterSequence(sequences.onReply(reply));
        stops.onReply(reply);
        admission.onReply(reply);
        return finish(admission.state());
    }

    Transition<UnitState> onTick() {
        CommandAdmission admission = admission();
        pulses.onTick();
        admission.singleWrites().onTick();
        stops.afterSequence(sequences.onTick());
        stops.onTick();
        admission.onTick();
        return finish(admission.state());
    }

    /** Closes what was open when the unit left the fleet file. An open pulse is kept, to be released if it comes back. */
    Transition<UnitState> onRemoved() {
        String removed = "The unit was removed from the fleet file";
        String advice = " Permeate can no longer see it or stop it. Use the panel.";
        CommandAdmission admission = admission();
        admission.refuseAll(Refusal.LINK_DOWN, removed + ", and nothing was written." + advice);
        admission.singleWrites().giveUp("the unit was removed from the fleet file");
        stops.failAll(removed + "." + advice);
        runs.giveUpRun(removed, advice);
        return finish(admission.state());
    }

    /** Tells the crew that the state is only what could be salvaged, and closes whatever that leaves open. */
    Transition<UnitState> onSalvaged() {
        String unreadable = "The stored state of the unit could not be read whole";
        String advice = " Check the unit at the panel.";
        pulses.releaseNow();
        for (CommandState old : commands.history().accepted()) {
            if (old.ended() == null && !before.carriesOn(old.id())) {
                CommandRef lost = new CommandRef(old.id(), old.name(), old.user(), context.now());
                commands.fail(lost, unreadable + ", so this command does not carry on." + advice);
            }
        }
        if (runs.last().equals(LastObservation.NONE)) {
            runs.giveUpRun(unreadable, "");
        }
        commands.raiseFailure(
                new CommandRef("state-lost", "restore", Event.SYSTEM, context.now()),
                unreadable + ". A waiting stop may have been lost, or a pulse left unreleased." + advice);
        return finish(before.admission());
    }

    private Transition<UnitState> finish(AdmissionState admission) {
        UnitState after = new UnitState(
                before.unit(),
                admission,
                stops.current(),
                sequences.state(),
                pulses.open(),
                runs.state(),
                commands.history(),
                activity.current(),
                context.reads(),
                runs.last(),
                context.link(),
                before.inputTimes());
        boolean nothingToSend =
                context.outputs().isEmpty() && commands.repliesToSend().isEmpty();
        if (nothingToSend && !runs.storeDue() && !after.mustBeStoredAfter(before)) {
            return Transition.quiet(after);
        }
        Stream<Message> replies = commands.repliesToSend().stream()
                .map(reply -> reply.toMessage(after.toOperation(context.now(), null), after.commands()));
        return new Transition<>(
                after, true, Stream.concat(context.outputs().stream(), replies).toList());
    }
}
