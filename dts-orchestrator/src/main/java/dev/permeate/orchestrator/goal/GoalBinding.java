package dev.permeate.orchestrator.goal;

import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.Operation.Origin;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Modes;
import dev.permeate.orchestrator.plan.SequencePlan;
import dev.permeate.orchestrator.run.RunTracker;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Ties a goal to its own run: waits for the run to show, stays with it through gaps, and lets go when it is over. */
record GoalBinding(UnitContext context, RunModel model, CommandLog commands, RunTracker runs) {
    private static final Cause OUTAGE = new Cause(
            Causes.OUTAGE,
            "After an outage it is unclear whether this is the run that has the target, or how much it has made.");

    /** Added to the length of a run's timed steps, for the time that the PLC takes to begin them. */
    private static final Duration LONGEST_DELAY = Duration.ofSeconds(30);

    /** For a start that has just been accepted, or is under way. */
    RunGoal awaitRunOf(CommandRef start) {
        int first = model.steps().get(0).mode();
        // If the profile does not show which write begins the run, any may.
        boolean shows = SequencePlan.sequences(context.unit(), Command.START).stream()
                .map(sequence -> new SequencePlan(context.unit(), sequence))
                .allMatch(plan -> IntStream.range(0, plan.steps().size())
                        .anyMatch(step -> plan.modesAfter(step).contains(first)));
        return new RunGoal(start, null, new RunGoal.Awaiting(context.now(), null, !shows), null, null, null);
    }

    /**
     * @param measured whether the progress of the goal's run is still known
     * @param stopping whether a stop is under way
     * @return null once the goal has no run any more
     */
    @Nullable
    RunGoal follow(RunGoal goal, @Nullable CommandRef running, boolean measured, boolean stopping) {
        Run run = runs.underWay();
        RunGoal followed = goal;
        boolean starting = running != null && running.equals(goal.start());
        if (goal.run() != null && (runs.lostTrack() || !measured)) {
            followed = stopAfterOutage(goal)
                    .awaitingRun(new RunGoal.Awaiting(context.now(), starting ? null : context.now(), true));
        } else if (goal.run() != null && (run == null || !run.id().equals(goal.run()))) {
            if (!starting) {
                warnOfLaterRun(goal, run);
                return null;
            }
            // The start has a write to come, which may begin another run.
            followed = goal.awaitingRun(new RunGoal.Awaiting(goal.awaiting().since(), null, false));
        }
        if (followed.run() == null) {
            followed = await(followed, running);
        }
        boolean stopped = followed != null && followed.run() != null && run != null && Modes.flushing(model, run);
        return stopped && !stopping && !starting ? null : followed;
    }

    private RunGoal stopAfterOutage(RunGoal goal) {
        return goal.owed() != null ? goal : goal.owing(new RunGoal.OwedStop(OUTAGE, 0, context.now()));
    }

    /** Only the water counter says that this is a later run. If it is wrong, nothing will stop this one. */
    private void warnOfLaterRun(RunGoal goal, @Nullable Run later) {
        if (later != null && later.step().equals(model.log().step()) && (goal.until() != null || goal.owed() != null)) {
            Cause lost = new Cause(Causes.OUTAGE, "");
            commands.raiseFailure(
                    CommandRef.automatic(Command.STOP, lost, context.now(), context.now()),
                    "The run that was to stop by itself seems to have ended in an outage. A later run is under way, and"
                            + " has no target. Give it one, or stop it.");
        }
    }

    private @Nullable RunGoal await(RunGoal goal, @Nullable CommandRef running) {
        RunGoal.Awaiting how = goal.awaiting().startEnded() == null ? followStart(goal, running) : goal.awaiting();
        Run run = runs.underWay();
        if (how.startEnded() == null) {
            return run != null && run.initiatedBy() == Origin.API ? bind(goal, run) : goal.awaitingRun(how);
        } else if (!how.mayRun()) {
            return null;
        }
        boolean tooLate = runs.last()
                .time()
                .isAfter(how.startEnded().plus(Modes.turnaround(model)).plus(LONGEST_DELAY));
        if (run != null) {
            // A run that shows too late may still be the start's own, if the clock was set forward while we were down.
            return bind(tooLate ? stopAfterOutage(goal) : goal, run);
        } else if (runs.sawGap() && !runs.idle()) {
            // A gap may be only such a step of the clock, with the PLC about to begin, so the wait begins again.
            Instant from = Collections.max(List.of(how.startEnded(), runs.last().time()));
            return goal.awaitingRun(new RunGoal.Awaiting(how.since(), from, true));
        }
        Instant modeSince = runs.state().modeSince();
        boolean backInStandby = runs.idle() && modeSince != null && modeSince.isAfter(how.since());
        return tooLate || backInStandby ? null : goal.awaitingRun(how);
    }

    private RunGoal.Awaiting followStart(RunGoal goal, @Nullable CommandRef running) {
        RunGoal.Awaiting before = goal.awaiting();
        CommandRef start = Objects.requireNonNull(goal.start());
        boolean ended = !start.equals(running);
        CommandState command = commands.history().find(start.id());
        boolean completed = ended && command != null && (command.ended() == null || command.status() == Progress.DONE);
        Run run = runs.underWay();
        boolean mayRun = completed
                || (run != null && run.initiatedBy() == Origin.API)
                || runs.expectsRun(model, before.since())
                || (before.mayRun() && !runs.writeCameToNothing());
        return new RunGoal.Awaiting(before.since(), ended ? context.now() : null, mayRun);
    }

    /** A run that is first seen in production has made an unknown amount of water. */
    private RunGoal bind(RunGoal goal, Run run) {
        boolean unmeasured = goal.until() != null
                && run.step().equals(model.log().step())
                && runs.sawGap()
                && !model.steps().get(0).name().equals(run.step());
        return (unmeasured ? stopAfterOutage(goal) : goal).boundTo(run.id());
    }

    /** The command {@code flush} lasts until its run has been sent to the flush. */
    void endFlush(RunGoal over) {
        CommandRef flush = over.start();
        CommandState state = flush == null || !flush.is(Command.FLUSH)
                ? null
                : commands.history().find(flush.id());
        if (flush == null || state == null || state.ended() != null) {
            return;
        }
        List<CommandState> accepted = commands.history().accepted();
        Run last = runs.state().run();
        if (accepted.get(accepted.size() - 1).status() == Progress.FAILED) {
            commands.fail(flush, "Its stop failed. Check the unit at the panel.");
        } else if (last != null
                && Modes.flushing(model, last)
                && !last.started().isBefore(over.awaiting().since())) {
            commands.done(flush, null, runs.underWay() != null);
        } else {
            commands.fail(flush, "No flush was seen to follow its start." + runs.whereItIs());
        }
    }
}
