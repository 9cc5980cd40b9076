package dev.permeate.orchestrator.run;

import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import dev.permeate.orchestrator.command.ActivityTracker;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Conditions;
import dev.permeate.orchestrator.plan.Modes;
import dev.permeate.orchestrator.plan.SequencePlan;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.plc.PendingRequest;
import dev.permeate.orchestrator.plc.PlcReplies;
import dev.permeate.orchestrator.run.LastObservation.TrailingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a unit's mode and its runs through scans and fresh reads, and says where the unit stands. */
public final class RunTracker {
    /** How long the scanned mode may trail the register that we read. */
    private static final Duration SCANNED_MODE_LAG = Duration.ofSeconds(1);

    private static final Duration FIRST_STORED_EVERY = Duration.ofSeconds(5);

    /** Scatters the hashes of ids that differ only in their last digit. */
    private static final long GOLDEN_RATIO_BITS = 0x9E3779B9L;

    private static final RunNews UNCHANGED = new RunNews.Unchanged();

    private final UnitContext context;
    private final CommandLog commands;
    private final ActivityTracker activity;
    private final ModeChanges changes;
    private final RunLifecycle lifecycle;
    private @Nullable Integer mode;
    private @Nullable Instant modeSince;
    private LastObservation last;
    private boolean storeDue;
    private boolean sawGap;
    private boolean lostTrack;
    private boolean writeCameToNothing;

    public RunTracker(
            UnitContext context, CommandLog commands, ActivityTracker activity, RunState state, LastObservation last) {
        this.context = context;
        this.commands = commands;
        this.activity = activity;
        this.changes = new ModeChanges(context, state);
        this.lifecycle = new RunLifecycle(context, commands, changes, state.run());
        this.mode = state.mode();
        this.modeSince = state.modeSince();
        this.last = last;
    }

    public RunState state() {
        return new RunState(mode, modeSince, lifecycle.latest(), changes.external(), changes.expected());
    }

    public LastObservation last() {
        return last;
    }

    /** Whether the state is to be stored even if only the last observation has changed. */
    public boolean storeDue() {
        return storeDue;
    }

    /** Whether this input showed the unit again after it had been out of sight. */
    public boolean sawGap() {
        return sawGap;
    }

    /** Whether this input closed a run that may in truth go on. */
    public boolean lostTrack() {
        return lostTrack;
    }

    /** Whether this input showed that a write which could have changed the mode was not made. */
    public boolean writeCameToNothing() {
        return writeCameToNothing;
    }

    public @Nullable Integer mode() {
        return mode;
    }

    public @Nullable Run underWay() {
        Run run = lifecycle.latest();
        return run != null && run.ended() == null ? run : null;
    }

    public boolean idle() {
        RunModel model = context.runModel();
        return model != null && mode != null && Modes.idle(model, mode);
    }

    public boolean inFlush() {
        RunModel model = context.runModel();
        return model != null && mode != null && model.isFlush(mode);
    }

    /** A sentence that names the mode, to follow another; empty if there is no mode to name. */
    public String whereItIs() {
        RunModel model = context.runModel();
        return model == null || mode == null
                ? ""
                : " The unit is in " + Modes.describe(context.unit(), model, mode) + ".";
    }

    /** Asks for a fresh read. After a gap it adds the tags that tell whether the same run is still under way. */
    public PendingRequest read(CommandRef command, List<String> tags) {
        RunModel model = context.runModel();
        Run run = underWay();
        if (model == null || run == null || !last.gapUntil(context.now(), context.unit())) {
            return context.read(command, tags);
        }
        Stream<String> all = Stream.concat(tags.stream(), RunContinuity.tagsToRead(model, run));
        return context.read(command, all.distinct().toList());
    }

    public void expect(ExpectedChange change) {
        changes.expect(change, last.time());
    }

    /** Whether a write of ours may begin a run at some time after {@code earliest}. */
    public boolean expectsRun(RunModel model, Instant earliest) {
        return changes.commandLeadingTo(model.steps().get(0).mode(), earliest).isPresent();
    }

    /** A write that did not happen explains no change of mode. */
    public void onReply(PlcReply reply) {
        if (PlcReplies.notSent(reply) || reply.outcome() == PlcReply.Outcome.REFUSED) {
            writeCameToNothing = changes.forget(reply.id());
        }
    }

    /** @param commandUnderWay if so, the activity is left to that command when the run ends */
    public RunNews observe(Observation seen, boolean commandUnderWay) {
        RunModel model = context.runModel();
        Integer shown = model == null ? null : seen.mode(model);
        if (model == null || shown == null || last.outdates(seen, shown, context.now())) {
            return new RunNews.Ignored();
        }
        Integer previous = mode;
        boolean changed = !shown.equals(previous);
        boolean afterGap = last.gapUntil(seen.time(), context.unit());
        sawGap |= afterGap;
        ChangeSource source = ChangeSource.PLC;
        TrailingMode trailing = last.trailing();
        if (changed) {
            mode = shown;
            modeSince = seen.time();
        }
        if (changed && previous != null) {
            source = noteChange(model, previous, shown, seen.time(), afterGap);
            Instant until = seen.scanned() ? context.now() : seen.time().plus(SCANNED_MODE_LAG);
            trailing = new TrailingMode(previous, !seen.scanned(), until);
        }
        RunNews news = UNCHANGED;
        StepTimer timer = last.timer();
        if (changed || afterGap) {
            Run run = underWay();
            news = run == null ? new RunNews.Changed() : endIfOver(model, run, shown, seen, source, afterGap);
            if (run != null && underWay() == null && !commandUnderWay) {
                completeActivity();
            }
            timer = advance(model, shown, seen, source, afterGap);
        }
        remember(model, shown, seen, timer, trailing);
        return news;
    }

    private ChangeSource noteChange(RunModel model, int from, int to, Instant time, boolean afterGap) {
        ChangeSource source = changes.record(model, from, to, time, last, afterGap);
        if (source.command() != null) {
            commands.tookEffect(source.command(), time);
        }
        if (source.panel() && underWay() != null && (idle() || inFlush())) {
            activity.stoppedAtPanel();
        }
        return source;
    }

    private RunNews endIfOver(
            RunModel model, Run run, int shown, Observation seen, ChangeSource source, boolean afterGap) {
        if (idle() && (!afterGap || source.command() != null)) {
            lifecycle.endSeen(run, seen.time(), source);
        } else if (idle()) {
            lifecycle.endUnseen(model, run, last.time());
        } else if (last.timer() != null) {
            RunContinuity continuity = RunContinuity.of(model, last, shown, seen, afterGap);
            if (continuity == RunContinuity.SAME) {
                return afterGap ? new RunNews.SameRunAfterGap() : new RunNews.Changed();
            }
            lifecycle.endUnseen(model, run, last.time());
            if (continuity == RunContinuity.UNCLEAR) {
                lostTrack = true;
                return new RunNews.UnclearAfterGap(run.id());
            }
        }
        return new RunNews.Changed();
    }

    private void completeActivity() {
        Run ended = Objects.requireNonNull(lifecycle.latest());
        activity.complete(Objects.requireNonNull(ended.ended()));
    }

    /** Begins a run, or takes the one under way to the step that is shown. Returns the timer of the run's step. */
    private @Nullable StepTimer advance(
            RunModel model, int shown, Observation seen, ChangeSource source, boolean afterGap) {
        Run run = underWay();
        RunStep step = model.step(shown).orElse(null);
        if (step == null) {
            if (afterGap) {
                findHiddenRun(model, seen);
            }
            return run == null ? null : last.timer();
        }
        if (run == null) {
            begin(step, seen.time(), source.command());
        } else if (!run.step().equals(step.name())) {
            lifecycle.advance(model, run, step, seen.time(), source);
        } else if (last.timer() != null) {
            return last.timer();
        }
        return StepTimer.entering(step, afterGap ? seen.time() : last.time(), last.timer());
    }

    /**
     * A run that began unseen may be behind another screen. A running pump gives it away, on any screen from which a run
     * could be started. On the others, the service screens, pumps are run by hand.
     */
    public void findHiddenRun(RunModel model, Observation seen) {
        if (underWay() != null || mode == null || idle() || !seen.pumpOn(model)) {
            return;
        }
        Scope scope = Modes.scopeIn(context.unit(), model, mode);
        if (SequencePlan.sequences(context.unit(), Command.START).stream()
                .anyMatch(start -> Conditions.holds(start.when(), scope))) {
            Modes.stepNamed(model, model.log().step()).ifPresent(step -> begin(step, seen.time(), null));
        }
    }

    private void begin(RunStep step, Instant time, @Nullable CommandRef cause) {
        activity.runBegan(lifecycle.begin(step, time, cause), cause);
    }

    private void remember(
            RunModel model, int shown, Observation seen, @Nullable StepTimer timer, @Nullable TrailingMode trailing) {
        int index = Modes.indexOf(model, shown);
        Run run = underWay();
        storeDue |= run != null && storeFallsDue(run, seen.time());
        last = new LastObservation(
                seen.time(),
                index >= 0 && !model.isFlush(shown) ? seen.time() : last.beforeFlush(),
                timer != null && timer.mode() == shown && index >= 0
                        ? timer.after(model.steps().get(index), seen)
                        : timer,
                trailing,
                run != null && run.step().equals(model.log().step()) ? countWater(model, run, seen) : null);
    }

    private @Nullable WaterCount countWater(RunModel model, Run run, Observation seen) {
        Double gallons = seen.number(model.log().gallons());
        WaterCount before = last.water();
        if (before != null && before.since().isBefore(run.stepStarted())) {
            before = null;
        }
        if (gallons == null) {
            return before;
        }
        WaterCount count = before == null
                ? WaterCount.beginning(seen.time(), gallons)
                : before.after(seen.time(), gallons, context.unit().staleAfter());
        return count.withFlow(seen.number(model.log().flow()));
    }

    /**
     * A run's last observation is stored now and then, so that a successor knows how long a gap was. That happens more
     * often at the start of a step, when nothing is stored yet of how its timer or the water counter moves.
     */
    private boolean storeFallsDue(Run run, Instant time) {
        long age = time.toEpochMilli() - run.stepStarted().toEpochMilli();
        long usual = LastObservation.STORED_EVERY.toMillis();
        long every = age < usual ? FIRST_STORED_EVERY.toMillis() : usual;
        // Each unit has its own moment, or a fleet that was first seen at once would be stored in bursts.
        long offset = Math.floorMod(context.unit().id().hashCode() * GOLDEN_RATIO_BITS, every);
        return (time.toEpochMilli() + offset) / every != (last.time().toEpochMilli() + offset) / every;
    }

    /** Closes the run under way and forgets the mode, so that a unit which comes back has its run found anew. */
    public void giveUpRun(String why, String advice) {
        Run run = underWay();
        if (run != null) {
            String message = why + " with a run under way, so " + RunLifecycle.NOT_SEEN + "." + advice;
            lifecycle.giveUp(run, last.time(), message);
            lostTrack = true;
            completeActivity();
            mode = null;
            modeSince = null;
            last = LastObservation.NONE;
        }
    }
}
