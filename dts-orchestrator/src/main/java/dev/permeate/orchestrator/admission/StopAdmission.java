package dev.permeate.orchestrator.admission;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.command.CommandHistory;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.SequenceChoice;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.sequence.RunningSequence;
import dev.permeate.orchestrator.sequence.SequenceRunner;
import dev.permeate.orchestrator.stop.Stop;
import dev.permeate.orchestrator.stop.StopProcedure;
import java.time.Duration;
import java.time.Instant;

/**
 * Decides whether a stop is accepted, joined or refused, and whether it means the run or its flush.
 * {@link StopProcedure} carries it out.
 */
record StopAdmission(
        UnitContext context,
        CommandLog commands,
        CommandRefusals refuse,
        RunTracker runs,
        SequenceRunner sequences,
        StopProcedure stops) {
    private static final Duration JOIN_WITHIN = Duration.ofSeconds(10);

    /** A flush that is first seen this soon after a stop was sent is taken to have been under way already. */
    private static final Duration PROMPTLY = Duration.ofSeconds(2);

    /** Ends another command's sequence if it has been held up for too long anyway, and says whether it did. */
    boolean endInterruptedSequence() {
        RunningSequence other = sequences.running();
        if (stops.current() != null || other == null || !other.interrupted(context.now())) {
            return false;
        }
        stops.afterSequence(sequences.interrupt(other));
        return true;
    }

    /**
     * A stop needs no fresh read if another command is running: that gives way now, so that it writes nothing more. Nor
     * can it have one with the link down. Returns false in every other case.
     */
    boolean decideWithoutRead(CommandRef stop, boolean waitsForLink) {
        RunningSequence other = sequences.running();
        if (other != null && stops.current() == null) {
            takeOver(stop, other);
        } else if (context.linkReportedDown()) {
            keepOrRefuse(stop, stop.sent(), context.link().cause());
        } else {
            return waitsForLink && context.linkDown() && keep(stop, stop.sent(), StopProcedure.LINK_DOWN);
        }
        return true;
    }

    /** A stop of Permeate's own is never refused, always waits for the link, and never means the flush. */
    void beginAutomatic(CommandRef stop) {
        endInterruptedSequence();
        RunningSequence other = sequences.running();
        if (other != null) {
            takeOver(stop, other);
        } else if (context.linkReportedDown()) {
            stops.beginUnreachable(stop, false, StopProcedure.LINK_DOWN);
        } else {
            stops.beginWithRead(stop);
        }
    }

    private void takeOver(CommandRef stop, RunningSequence other) {
        if (context.runModel() != null && other.command().starts(context.unit()) && sequences.hasPulsed(other)) {
            stops.beginBehindStart(stop);
        } else {
            sequences.abandon(other, "A stop by " + stop.user() + " took its place.");
            stops.beginWithRead(stop);
        }
    }

    /** For a stop that asks to wait, and whose fresh read cannot be had. */
    void keepOrRefuse(CommandRef stop, Instant sent, String cause) {
        if (!keep(stop, sent, StopProcedure.LINK_DOWN)) {
            refuse.linkDown(stop, cause, " No run was under way when the unit was last seen, so the stop is not kept.");
        }
    }

    /**
     * Accepts a stop with no fresh read, for the run that was under way when the unit was last seen. Returns false if
     * there was none: a stop that is kept for no run in particular would end one that someone starts later.
     */
    boolean keep(CommandRef stop, Instant sent, String why) {
        RunModel model = context.runModel();
        Stop underWay = stops.current();
        if (underWay != null) {
            commands.join(stop, underWay.command().id());
        } else if (model != null
                && (runs.underWay() != null
                        || runs.expectsRun(model, runs.last().time()))) {
            stops.beginUnreachable(stop, meansTheFlush(sent), why);
        } else {
            return false;
        }
        return true;
    }

    /** Joins, refuses or accepts a stop on its fresh read. */
    void decide(PendingCommand pending, Observation fresh) {
        CommandRef stop = pending.command();
        Stop underWay = stops.current();
        CommandHistory.LastStop last = commands.history().lastStop();
        if (underWay != null) {
            commands.join(stop, underWay.command().id());
            return;
        }
        if (last != null && doubleTap(pending.sent()) && stillStopped(last, fresh)) {
            commands.join(stop, last.id());
            return;
        }
        // The stop that this one was to join may have ended meanwhile, and left the start that it waited behind.
        boolean displacedAnother = endInterruptedSequence() || pending.displacedAnother();
        RunningSequence other = sequences.running();
        if (other != null) {
            takeOver(stop, other);
            return;
        }
        RunModel model = context.runModel();
        if (model != null) {
            runs.findHiddenRun(model, fresh);
        }
        boolean somethingToStop = displacedAnother
                || runs.underWay() != null
                || stops.runCheck().runMayAppear(fresh)
                || sequences.writeMayTakeEffect(context.now());
        if (model != null && fresh.mode(model) == null) {
            refuse.wrongState(stop, "the mode could not be read, so use the panel");
        } else if (!somethingToStop
                && SequenceChoice.of(context.unit(), Command.STOP, fresh.values())
                        instanceof SequenceChoice.None none) {
            refuse.wrongState(stop, model == null ? none.reason() : "no run is under way");
        } else {
            stops.begin(stop, meansTheFlush(pending.sent()), fresh);
        }
    }

    private boolean doubleTap(Instant sent) {
        CommandHistory.LastStop last = commands.history().lastStop();
        return last != null && !sent.isAfter(last.wrote().plus(JOIN_WITHIN));
    }

    /** A stop may have been held up on its way here. If the flush began meanwhile, it is not what the caller meant. */
    private boolean meansTheFlush(Instant sent) {
        Run run = runs.underWay();
        return run != null
                && runs.inFlush()
                && !doubleTap(sent)
                && !runs.last().beforeFlush().isAfter(sent)
                && !run.stepStarted().isAfter(sent.plus(PROMPTLY));
    }

    private boolean stillStopped(CommandHistory.LastStop last, Observation fresh) {
        CommandState command = commands.history().find(last.id());
        Run run = runs.underWay();
        RunModel model = context.runModel();
        boolean runningAgain = model != null
                && run != null
                && (run.started().isAfter(last.wrote()) || !stops.runCheck().stopped(model, false, fresh));
        return command != null && command.status() == Progress.DONE && !runningAgain;
    }
}
