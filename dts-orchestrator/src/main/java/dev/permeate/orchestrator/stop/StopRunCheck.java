package dev.permeate.orchestrator.stop;

import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Operation.Origin;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Conditions;
import dev.permeate.orchestrator.plan.Modes;
import dev.permeate.orchestrator.plan.SequenceChoice;
import dev.permeate.orchestrator.plan.SequencePlan;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.run.LastObservation;
import dev.permeate.orchestrator.run.RunNews;
import dev.permeate.orchestrator.run.RunTracker;
import java.time.Instant;

/** Ties a stop to its own run: says whether that run is still to come, goes on, has stopped, or has been lost. */
public record StopRunCheck(UnitContext context, RunTracker runs) {
    private static final String OUT_OF_SIGHT =
            "The unit was out of sight for so long that this may be a later run, which it has not stopped.";

    sealed interface Verdict {
        record CarryOn(Stop stop) implements Verdict {}

        record Stopped() implements Verdict {}

        /** What is under way may be someone else's run, so the stop must fail rather than end it. */
        record RunLost(String reason) implements Verdict {}
    }

    /**
     * If a gap leaves it unclear whether the stop's run went on, the stop passes to whatever is under way now. It also
     * keeps waiting behind another screen, where a pump that is off proves nothing: the run may be priming. After
     * a long gap it fails there instead, even if its writes have gone out.
     */
    Verdict acrossGap(Stop stop, RunModel model, RunNews news, Observation seen) {
        if (news instanceof RunNews.SameRunAfterGap && !stop.awaitsRun()) {
            return new Verdict.CarryOn(stop.aimedAt(stop.target(), seen.time()));
        }
        if (news instanceof RunNews.UnclearAfterGap unclear && aimsAt(stop, unclear.closedRun())) {
            if (runs.underWay() != null || (runMayAppear(seen) && !longOutOfSight(stop, model, seen))) {
                return new Verdict.CarryOn(stop.aimedAt(StopTarget.of(runs.underWay()), stop.targetSeen()));
            } else if (!(stop.phase() instanceof StopPhase.Confirming) || runMayAppear(seen)) {
                return new Verdict.RunLost(OUT_OF_SIGHT);
            }
        }
        return new Verdict.CarryOn(stop);
    }

    boolean awaitedRunWillNotCome(Stop stop, Observation seen) {
        return stop.awaitsRun() && runs.idle() && seen.time().isAfter(stop.accepted());
    }

    /** @param writing a sequence or a pulse is still under way, so the stop cannot be done yet */
    Verdict judge(Stop stop, RunModel model, Observation seen, boolean writing) {
        Run run = runs.underWay();
        if (run != null && !meantFor(stop, model, run)) {
            return new Verdict.RunLost("Its run ended unseen, and a later run is under way, which it has not stopped.");
        }
        boolean over = stop.phase() instanceof StopPhase.Confirming
                || runs.idle()
                || (!stop.awaitsRun() && (run == null || (runs.inFlush() && !stop.ofFlush())));
        if (over && !writing && seen.time().isAfter(stop.accepted()) && stopped(model, stop.ofFlush(), seen)) {
            return new Verdict.Stopped();
        }
        if (run != null && longOutOfSight(stop, model, seen)) {
            return new Verdict.RunLost(OUT_OF_SIGHT);
        }
        boolean renew = run != null && (stop.awaitsRun() || seen.time().isAfter(latestTargetSeen(stop)));
        return new Verdict.CarryOn(renew ? stop.aimedAt(StopTarget.of(run), seen.time()) : stop);
    }

    boolean nothingLeftToStop(Stop stop, Observation fresh, SequenceChoice choice) {
        if (runs.underWay() != null) {
            return runs.inFlush() && !stop.ofFlush();
        }
        return !stop.awaitsRun() || (choice instanceof SequenceChoice.None && !runMayAppear(fresh));
    }

    /** The pump is off while a run primes, too, so the run must also have reached its flush or ended. */
    public boolean stopped(RunModel model, boolean ofFlush, Observation seen) {
        Run run = runs.underWay();
        return seen.pumpOff(model) && (run == null || (!ofFlush && Modes.flushing(model, run)));
    }

    /**
     * No run is known, yet one may show itself. After a start's pulse the PLC may begin by itself, even though the start
     * has failed or been cancelled. And a machine that is at work behind another screen may be priming.
     */
    public boolean runMayAppear(Observation fresh) {
        RunModel model = context.runModel();
        if (model == null || runs.mode() == null || runs.idle()) {
            return false;
        }
        Scope scope = Scope.of(fresh.values(), context.unit().parameters());
        return runs.expectsRun(model, fresh.time())
                || SequencePlan.sequences(context.unit(), Command.START).stream()
                        .filter(start -> Conditions.holds(start.when(), scope))
                        .flatMap(start -> start.requires().stream())
                        .anyMatch(requirement -> !Conditions.holds(requirement.that(), scope));
    }

    private static boolean meantFor(Stop stop, RunModel model, Run run) {
        // The flush, standby and priming may all pass between two scans. The stop would then wait for the next flush.
        if (stop.ofFlush() && !Modes.flushing(model, run)) {
            return false;
        }
        return stop.awaitsRun()
                ? run.initiatedBy() == Origin.API || run.started().isBefore(latestTargetSeen(stop))
                : aimsAt(stop, run.id());
    }

    private static boolean aimsAt(Stop stop, String runId) {
        return stop.target() instanceof StopTarget.KnownRun known && known.id().equals(runId);
    }

    /** Whether the PLC has had the time to finish the stop's run and get as far with another. */
    private static boolean longOutOfSight(Stop stop, RunModel model, Observation seen) {
        return seen.time().isAfter(latestTargetSeen(stop).plus(Modes.turnaround(model)));
    }

    /** {@link Stop#targetSeen} is not renewed with every scan, so the run may really have been seen until this time. */
    private static Instant latestTargetSeen(Stop stop) {
        return stop.targetSeen().plus(LastObservation.STORED_EVERY);
    }
}
