package dev.permeate.orchestrator.sequence;

import dev.permeate.contracts.expression.Expression;
import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.sequence.Step;
import dev.permeate.orchestrator.command.ActivityTracker;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Conditions;
import dev.permeate.orchestrator.plan.Fingerprints;
import dev.permeate.orchestrator.plan.SequencePlan;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.plc.PendingRequest;
import dev.permeate.orchestrator.plc.PlcReplies;
import dev.permeate.orchestrator.run.ExpectedChange;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.sequence.SequenceOutcome.CutShort;
import dev.permeate.orchestrator.sequence.SequenceOutcome.Diverted;
import dev.permeate.orchestrator.sequence.SequenceOutcome.Done;
import dev.permeate.orchestrator.sequence.SequenceOutcome.Ended;
import dev.permeate.orchestrator.sequence.SequenceOutcome.Failed;
import dev.permeate.orchestrator.sequence.SequenceOutcome.InDoubt;
import dev.permeate.orchestrator.sequence.SequenceOutcome.Interrupted;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs a sequence's steps. Each request leaves with the reply or tick that allows it. When a sequence ends, so does its
 * command, with two exceptions. For a stop, the caller decides what follows from the {@link SequenceOutcome}. And a flush
 * whose start is done goes on until it has been stopped.
 */
public final class SequenceRunner {
    private static final SequenceOutcome NOT_ENDED = new SequenceOutcome.NotEnded();
    private static final Duration READ_EVERY = Duration.ofMillis(250);

    /** How often a waiting sequence stores that it is on schedule, which is how a successor measures an interruption. */
    private static final Duration HEARTBEAT = Duration.ofMillis(500);

    private static final String CHANGED =
            "Its steps or the unit's address were changed in the fleet's files while it ran, so nothing more was written.";

    private final UnitContext context;
    private final CommandLog commands;
    private final ActivityTracker activity;
    private final RunTracker runs;
    private final PulseReleaser pulses;
    private @Nullable RunningSequence running;
    private @Nullable Instant unconfirmedWrite;

    /** That of the running sequence, once it has been looked up for this input. */
    private @Nullable SequencePlan knownPlan;

    public SequenceRunner(
            UnitContext context,
            CommandLog commands,
            ActivityTracker activity,
            RunTracker runs,
            PulseReleaser pulses,
            SequenceState state) {
        this.context = context;
        this.commands = commands;
        this.activity = activity;
        this.runs = runs;
        this.pulses = pulses;
        this.running = state.running();
        this.unconfirmedWrite = state.unconfirmedWrite();
    }

    public SequenceState state() {
        return new SequenceState(running, unconfirmedWrite);
    }

    public @Nullable RunningSequence running() {
        return running;
    }

    public @Nullable OwedRelease openPulse() {
        return pulses.open();
    }

    /** @param fresh the values on which the sequence was chosen */
    public SequenceOutcome begin(CommandRef command, SequencePlan plan, int attempt, int step, Observation fresh) {
        knownPlan = plan;
        activity.aimAt(command, plan.targetMode());
        String fingerprint = Fingerprints.of(context.unit(), plan.sequence());
        Instant now = context.now();
        return proceed(
                new RunningSequence(command, fingerprint, attempt, step, null, null, now, now), plan, fresh.values());
    }

    /** Begins the current step, unless a pulse is still open. */
    private SequenceOutcome proceed(RunningSequence sequence, SequencePlan plan, Map<String, Object> fresh) {
        if (sequence.step() == plan.steps().size() && pulses.open() == null) {
            return end(new Done(sequence));
        } else if (sequence.interrupted(context.now())) {
            return interrupt(sequence);
        }
        return pulses.open() == null
                ? beginStep(sequence.beginningStep(context.now()), plan, fresh)
                : carryOn(sequence);
    }

    private SequenceOutcome beginStep(RunningSequence sequence, SequencePlan plan, Map<String, Object> fresh) {
        Step step = plan.steps().get(sequence.step());
        activity.stepBegun(sequence.command(), step.name());
        if (needless(step, fresh)) {
            return completeStep(sequence, plan, fresh);
        } else if (StepRequests.writes(step)) {
            return write(sequence, plan, step);
        } else if (step instanceof Step.Wait wait) {
            return carryOn(sequence.awaiting(null, context.now().plus(wait.duration())));
        }
        return read(sequence, plan);
    }

    private boolean needless(Step step, Map<String, Object> values) {
        return step instanceof Step.Write write && holds(write.unless(), values);
    }

    private boolean holds(@Nullable Expression condition, Map<String, Object> values) {
        return Conditions.holds(condition, Scope.of(values, context.unit().parameters()));
    }

    private SequenceOutcome write(RunningSequence sequence, SequencePlan plan, Step step) {
        CommandRef command = sequence.command();
        PendingRequest request = context.request(command, sequence.writeId(context.unit()), StepRequests.action(step));
        Instant over = context.now().plus(StepRequests.hold(step));
        Instant lastEffect = request.deadline().plus(plan.lengthFrom(sequence.step()));
        runs.expect(new ExpectedChange(request.id(), command, plan.modesAfter(sequence.step()), lastEffect));
        commands.stopWrote(command, over);
        if (step instanceof Step.Pulse pulse) {
            pulses.opened(command, request, pulse);
        }
        return carryOn(sequence.awaiting(request, over));
    }

    private SequenceOutcome read(RunningSequence sequence, SequencePlan plan) {
        return carryOn(
                sequence.awaiting(runs.read(sequence.command(), plan.tagsToRead(sequence.step())), context.now()));
    }

    private SequenceOutcome completeStep(RunningSequence sequence, SequencePlan plan, Map<String, Object> fresh) {
        activity.stepCompleted(
                sequence.command(), plan.steps().get(sequence.step()).name());
        return proceed(sequence.nextStep(), plan, fresh);
    }

    private SequenceOutcome carryOn(RunningSequence sequence) {
        running = sequence;
        return NOT_ENDED;
    }

    /**
     * The first half of handling a reply: notes when a write went out, and returns what the reply shows of the unit. The
     * caller observes that before {@link #onReply}, since it may end the stop that the sequence serves.
     */
    public Optional<Observation> noteReply(PlcReply reply) {
        RunningSequence sequence = awaiting(reply);
        SequencePlan plan = sequence == null ? null : planOf(sequence);
        if (sequence == null || plan == null) {
            return Optional.empty();
        }
        Step step = plan.steps().get(sequence.step());
        if (!StepRequests.writes(step)) {
            return usableRead(sequence, plan, reply) ? Optional.of(Observation.of(reply)) : Optional.empty();
        }
        if (reply.written() != null) {
            commands.stopWrote(sequence.command(), reply.written().plus(StepRequests.hold(step)));
        }
        return StepRequests.observationIn(reply, step);
    }

    public SequenceOutcome onReply(PlcReply reply) {
        RunningSequence sequence = awaiting(reply);
        if (sequence == null) {
            return NOT_ENDED;
        }
        SequencePlan plan = planOf(sequence);
        if (plan == null) {
            return end(new Failed(sequence, CHANGED));
        }
        Step step = plan.steps().get(sequence.step());
        if (!StepRequests.writes(step)) {
            return onRead(sequence, plan, step, reply);
        }
        String what = "The step " + step.name();
        String because = PlcReplies.because(reply);
        return switch (reply.outcome()) {
            case DONE -> completeStep(sequence, plan, Map.of());
            case GUARD_FAILED ->
                needless(step, reply.values()) ? completeStep(sequence, plan, Map.of()) : divert(sequence, step, reply);
            case EXPIRED, NOT_SENT -> end(new Interrupted(sequence, what + " was not sent" + because + "."));
            case UNKNOWN -> end(new InDoubt(sequence, StepRequests.describeUnknown(reply, step), null));
            case INVALID -> end(new Failed(sequence, what + " could not be sent" + because + "."));
            case REFUSED -> {
                String reason = what + " was refused by the PLC" + because + ".";
                yield end(PlcReplies.busy(reply) ? new Interrupted(sequence, reason) : new Failed(sequence, reason));
            }
        };
    }

    private @Nullable RunningSequence awaiting(PlcReply reply) {
        return running != null && running.request() != null && running.request().answeredBy(reply) ? running : null;
    }

    private static boolean usableRead(RunningSequence sequence, SequencePlan plan, PlcReply reply) {
        return PlcReplies.wasRead(reply)
                && (!PlcReplies.busy(reply) || reply.values().keySet().containsAll(plan.tagsToRead(sequence.step())));
    }

    private SequenceOutcome onRead(RunningSequence asked, SequencePlan plan, Step step, PlcReply reply) {
        RunningSequence waiting = asked.awaiting(null, context.now().plus(READ_EVERY));
        if (!usableRead(asked, plan, reply)) {
            return carryOn(waiting);
        }
        RunningSequence sequence = waiting.interrupted(context.now()) ? waiting : waiting.onSchedule(context.now());
        Expression required = step instanceof Step.WaitUntil wait ? wait.guard() : ((Step.Read) step).expect();
        if (required != null && !holds(required, reply.values())) {
            return divert(sequence, step, reply);
        } else if (step instanceof Step.WaitUntil wait && !holds(wait.condition(), reply.values())) {
            return keepWaiting(sequence, plan, wait);
        }
        return completeStep(sequence, plan, reply.values());
    }

    private SequenceOutcome keepWaiting(RunningSequence sequence, SequencePlan plan, Step.WaitUntil wait) {
        Instant timeUp = Objects.requireNonNull(sequence.stepBegan()).plus(wait.timeout());
        if (sequence.interrupted(context.now())) {
            return interrupt(sequence);
        } else if (context.now().isBefore(timeUp)) {
            return carryOn(sequence.due().isAfter(timeUp) ? sequence.awaiting(null, timeUp) : sequence);
        } else if (wait.goOn()) {
            return completeStep(sequence, plan, Map.of());
        }
        String reason = "The PLC did not reach '" + wait.condition().source() + "' within "
                + Durations.format(wait.timeout()) + "." + runs.whereItIs();
        return end(new Failed(sequence, reason));
    }

    private SequenceOutcome divert(RunningSequence sequence, Step step, PlcReply reply) {
        String reason = "The unit was not as the step " + step.name() + " requires, so nothing more was written.";
        String found =
                context.runModel() == null ? " It read " + new TreeMap<>(reply.values()) + "." : runs.whereItIs();
        return end(new Diverted(sequence, reason + found));
    }

    public SequenceOutcome onTick() {
        RunningSequence sequence = running;
        if (sequence == null) {
            return NOT_ENDED;
        }
        Instant now = context.now();
        // A write's reply gets time to arrive after its deadline, since without one its outcome is unknown.
        if (sequence.interrupted(
                sequence.request() == null ? now : now.minus(context.unit().timeout()))) {
            return interrupt(sequence);
        } else if (sequence.request() == null && !now.isBefore(sequence.due())) {
            return resume(sequence);
        }
        Instant onSchedule = now.isBefore(sequence.due()) ? now : sequence.due();
        boolean heartbeatDue = !onSchedule.isBefore(sequence.onScheduleAt().plus(HEARTBEAT));
        return heartbeatDue && !context.linkDown() && !sequence.interrupted(now)
                ? carryOn(sequence.onSchedule(onSchedule))
                : NOT_ENDED;
    }

    /** For a sequence that awaits no reply: a pulse may have been released, a wait is over, or a read is due. */
    private SequenceOutcome resume(RunningSequence sequence) {
        SequencePlan plan = planOf(sequence);
        if (plan == null) {
            return end(new Failed(sequence, CHANGED));
        } else if (sequence.stepBegan() == null) {
            return proceed(sequence, plan, Map.of());
        }
        boolean waited = plan.steps().get(sequence.step()) instanceof Step.Wait;
        return waited ? completeStep(sequence, plan, Map.of()) : read(sequence, plan);
    }

    /** Ends a sequence that has been held up for too long. */
    public SequenceOutcome interrupt(RunningSequence sequence) {
        PendingRequest request = sequence.request();
        if (request != null && request.id().equals(sequence.writeId(context.unit()))) {
            String reason = "No word came of its last write, so the outcome is unknown. It is not sent again.";
            return end(new InDoubt(sequence, reason, request.id()));
        }
        String limit = Durations.format(RunningSequence.MAX_INTERRUPTION);
        return end(new Interrupted(sequence, "It was interrupted for more than " + limit + "."));
    }

    /** Cancels the sequence's command where it is, and releases its pulse. */
    public void abandon(RunningSequence sequence, String reason) {
        running = null;
        noteUnconfirmedWrite(sequence, sequence.stepsBegun());
        pulses.releaseNow();
        commands.cancel(sequence.command(), reason);
    }

    /** Forgets the running sequence, for a caller that ends its command itself. */
    public void drop() {
        running = null;
    }

    private SequenceOutcome end(Ended outcome) {
        running = null;
        CommandRef command = outcome.sequence().command();
        if (command.is(Command.STOP)) {
            activity.stepBegun(command, null);
            if (outcome instanceof Done && context.runModel() == null) {
                unconfirmedWrite = null;
            }
        } else if (outcome instanceof CutShort cut) {
            noteUnconfirmedWrite(cut.sequence(), cut.resumeAt());
            commands.fail(command, cut.reason());
        } else if (command.is(Command.START) || !command.starts(context.unit())) {
            if (command.is(Command.START)) {
                noteUnconfirmedWrite(outcome.sequence(), outcome.resumeAt());
            }
            commands.done(command, null, runs.underWay() != null);
        }
        return outcome;
    }

    /** Whether the sequence has asked for a pulse, which may have set the machine going. */
    public boolean hasPulsed(RunningSequence sequence) {
        SequencePlan plan = planOf(sequence);
        return plan != null
                && plan.steps().stream().limit(sequence.stepsBegun()).anyMatch(Step.Pulse.class::isInstance);
    }

    /** Without runs, whether a sequence that ended shortly before that time may still set the machine going. */
    public boolean writeMayTakeEffect(Instant time) {
        return unconfirmedWrite != null && !time.isAfter(unconfirmedWrite.plus(Command.patience(Command.STOP)));
    }

    /** With no runs to follow, this is all that tells a stop that the machine may be about to start. */
    private void noteUnconfirmedWrite(RunningSequence sequence, int stepsBegun) {
        if (context.runModel() != null || sequence.command().is(Command.STOP)) {
            return;
        }
        SequencePlan plan = planOf(sequence);
        boolean wrote = plan == null || plan.steps().stream().limit(stepsBegun).anyMatch(StepRequests::writes);
        boolean confirmed = plan != null
                && sequence.step() == plan.steps().size()
                && plan.steps().get(sequence.step() - 1) instanceof Step.WaitUntil last
                && !last.goOn();
        if (wrote && !confirmed) {
            unconfirmedWrite = context.now();
        }
    }

    /** Null if a reload has changed the sequence. */
    private @Nullable SequencePlan planOf(RunningSequence sequence) {
        if (knownPlan == null) {
            knownPlan = SequencePlan.find(context.unit(), sequence.command().name(), sequence.fingerprint())
                    .orElse(null);
        }
        return knownPlan;
    }
}
