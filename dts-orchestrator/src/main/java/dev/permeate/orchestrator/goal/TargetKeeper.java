package dev.permeate.orchestrator.goal;

import dev.permeate.contracts.automation.TargetRules;
import dev.permeate.contracts.message.Causes;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.message.TargetStatus;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.Cause;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Modes;
import dev.permeate.orchestrator.run.RunTracker;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a run's goal and its progress, and says when a stop is due. A stop that fails or is cancelled stays owed. The
 * next is a new command, which writes only if a fresh read shows that the same run is still going.
 */
public final class TargetKeeper {
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(5);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);
    private static final Cause FLUSH = new Cause(Causes.FLUSH, "A flush is a start and then a stop.");

    /** @param met the target is met already; otherwise what it depends on cannot be read */
    public record Objection(String reason, boolean met) {}

    private final UnitContext context;
    private final CommandLog commands;
    private final RunTracker runs;
    private @Nullable RunGoal goal;
    private @Nullable RunProgress progress;

    public TargetKeeper(
            UnitContext context,
            CommandLog commands,
            RunTracker runs,
            @Nullable RunGoal goal,
            @Nullable RunProgress progress) {
        this.context = context;
        this.commands = commands;
        this.runs = runs;
        this.goal = goal;
        this.progress = progress;
    }

    public @Nullable RunGoal goal() {
        return goal;
    }

    public @Nullable RunProgress progress() {
        return progress;
    }

    /** Why no run should be started for that target, as a clause; null if one may be. */
    public @Nullable Objection objectionTo(RunTarget until) {
        boolean fresh = context.scan().freshAt(context.now(), context.unit());
        String counter = model().log().gallons();
        if (RunLimits.volumeTarget(until) != null && (!fresh || context.scan().number(counter) == null)) {
            return new Objection("its target depends on " + counter + ", which cannot be read", false);
        } else if (until.tankLevel() == null) {
            return null;
        }
        Double level = fresh ? context.scan().number(RunTarget.TANK_LEVEL) : null;
        if (level == null) {
            return new Objection("its target depends on tank_level, which is stale or cannot be read", false);
        }
        return level >= until.tankLevel()
                ? new Objection("its target is met already, with the tank level at " + TargetRules.plain(level), true)
                : null;
    }

    /** A start or a flush has been accepted. It replaces the goal of an earlier one whose run never showed. */
    public void startAccepted(CommandRef start, @Nullable RunTarget until) {
        if (goal != null) {
            binding().endFlush(goal);
        }
        if (start.is(Command.FLUSH)) {
            goal = binding().awaitRunOf(start).owing(new RunGoal.OwedStop(FLUSH, 0, context.now()));
        } else {
            goal = until == null ? null : binding().awaitRunOf(start).withTarget(until, start.user());
        }
    }

    /** Whether there is a run short of its flush, or a start that may bring one about. */
    public boolean hasRun(@Nullable CommandRef running) {
        Run run = runs.underWay();
        if (run != null) {
            return context.runModel() != null && !Modes.flushing(model(), run);
        }
        return goal != null || (running != null && running.starts(context.unit()) && context.runModel() != null);
    }

    /** Takes back a stop that the old target had made owed. It needs {@link #hasRun}. */
    public void setTarget(@Nullable RunTarget until, String user, @Nullable CommandRef running) {
        goal = goalOfRun(running).withTarget(until, user);
        progress = progress == null ? null : progress.forNewTarget();
    }

    /** The run is to stop for that cause, unless it already is for another. It needs {@link #hasRun}. */
    public void owe(Cause cause, @Nullable CommandRef running) {
        if (!owesStop()) {
            goal = goalOfRun(running).owing(new RunGoal.OwedStop(cause, 0, context.now()));
        }
    }

    /** A flush's stop does not count until its run shows, since it would let the start go ahead. */
    public boolean owesStop() {
        return goal != null && goal.owed() != null && !(goal.owes(Causes.FLUSH) && goal.run() == null);
    }

    private RunGoal goalOfRun(@Nullable CommandRef running) {
        Run run = runs.underWay();
        if (goal != null) {
            return run == null ? goal : goal.boundTo(run.id());
        }
        return run != null
                ? RunGoal.ofRun(run.id(), context.now())
                : binding().awaitRunOf(Objects.requireNonNull(running));
    }

    /**
     * Brings the goal and the progress up to date with all that an input has changed.
     *
     * @param running the command whose sequence is running
     * @param stopping whether a stop is under way, whoever sent it
     */
    public void settle(@Nullable CommandRef running, boolean stopping) {
        RunModel model = context.runModel();
        if (model == null) {
            return;
        }
        RunGoal before = goal;
        if (before != null) {
            goal = binding().follow(before, running, progress != null, stopping);
            if (goal == null) {
                binding().endFlush(before);
            }
        }
        measure(model);
        if (goal == null && context.unit().maxRun() == null) {
            return;
        }
        Cause reached = hasRun(running) && !owesStop() ? limits().reached(context.scan()) : null;
        if (reached != null) {
            owe(reached, running);
        }
        RunGoal.OwedStop owed = goal == null ? null : goal.owed();
        if (goal != null && owed != null && owed.nextTry() == null && !stopping) {
            goal = goal.owing(new RunGoal.OwedStop(
                    owed.cause(), owed.tries(), context.now().plus(pauseAfter(owed.tries()))));
        }
    }

    private void measure(RunModel model) {
        Run run = runs.underWay();
        if (run == null) {
            progress = null;
            return;
        }
        if (progress == null || !progress.run().equals(run.id())) {
            Instant began = progress != null && runs.lostTrack() ? progress.began() : run.started();
            progress = RunProgress.beginning(context, model, run, began, context.scan());
        }
        if (!Modes.flushing(model, run)) {
            RunTarget until = goal == null ? null : goal.until();
            progress = progress.after(context, model, runs, context.scan(), until == null ? null : until.tankLevel());
        }
    }

    private static Duration pauseAfter(int tries) {
        Duration pause = FIRST_PAUSE.multipliedBy(1L << Math.min(tries - 1, Byte.SIZE));
        return pause.compareTo(LONGEST_PAUSE) < 0 ? pause : LONGEST_PAUSE;
    }

    /** When to send the stop that is owed; null if there is none, or nothing for it to stop just now. */
    private @Nullable Instant stopDue(@Nullable CommandRef running) {
        if (goal == null || goal.owed() == null) {
            return null;
        }
        boolean starting = running != null && running.starts(context.unit());
        boolean runShows = goal.run() != null && hasRun(running);
        return (goal.owes(Causes.FLUSH) ? runShows && !starting : runShows || starting)
                ? goal.owed().nextTry()
                : null;
    }

    /** The stop command to send now, if one is due. The caller must have no other stop under way. */
    public Optional<CommandRef> takeStop(@Nullable CommandRef running) {
        Instant due = stopDue(running);
        if (goal == null || goal.owed() == null || due == null || context.now().isBefore(due)) {
            return Optional.empty();
        }
        RunGoal.OwedStop owed = goal.owed();
        goal = goal.owing(new RunGoal.OwedStop(owed.cause(), owed.tries() + 1, null));
        return Optional.of(CommandRef.automatic(Command.STOP, owed.cause(), context.now(), context.now()));
    }

    /** When a tick will next have something to do here; null if only an input can change anything. */
    public @Nullable Instant wake(@Nullable CommandRef running) {
        if (goal != null && goal.owed() != null) {
            return stopDue(running);
        }
        return limited() && hasRun(running) ? limits().deadline() : null;
    }

    /** Null unless something will end the run by itself. */
    public @Nullable TargetStatus status() {
        TargetStatus status = limited() && hasRun(null) ? limits().status() : null;
        boolean saysSomething =
                status != null && (status.until() != null || status.endsBy() != null || status.stopCause() != null);
        return saysSomething ? status : null;
    }

    private boolean limited() {
        return context.runModel() != null && (goal != null || context.unit().maxRun() != null);
    }

    /** For a unit that leaves the fleet file. Its goal is kept, and stops whatever run is under way if it comes back. */
    public void onRemoved(String reason) {
        if (goal == null) {
            return;
        }
        CommandRef start = goal.start();
        CommandState command = start == null ? null : commands.history().find(start.id());
        if (start != null && command != null && command.ended() == null) {
            commands.fail(start, reason);
        }
        progress = null;
    }

    private RunLimits limits() {
        return new RunLimits(context, model(), goal, goal != null && goal.run() == null ? null : progress);
    }

    private GoalBinding binding() {
        return new GoalBinding(context, model(), commands, runs);
    }

    private RunModel model() {
        return Objects.requireNonNull(context.runModel(), "a profile with runs");
    }
}
