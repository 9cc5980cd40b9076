package dev.permeate.orchestrator.stop;

import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.Fingerprints;
import dev.permeate.orchestrator.plan.SequenceChoice;
import dev.permeate.orchestrator.plan.SequencePlan;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.plc.PlcReplies;
import dev.permeate.orchestrator.run.RunNews;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.sequence.RunningSequence;
import dev.permeate.orchestrator.sequence.SequenceOutcome;
import dev.permeate.orchestrator.sequence.SequenceRunner;
import dev.permeate.orchestrator.stop.StopRunCheck.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries out a stop, from its acceptance until the pump reads off. The methods are in the order in which a stop meets
 * them, and {@link StopPhase} names its phases:
 *
 * <pre>
 * Waiting <--> Choosing --> Writing --> ReadingPump <--> WatchingPump
 * </pre>
 *
 * After each fresh read, {@link #choose} runs the sequence for that mode, waits, or only watches the pump. Whatever cuts
 * a sequence short leads back to a read, and a step that may have been written is never run again. In any phase an
 * observation may show that the unit has stopped, or that the stop's run is lost; {@link StopRunCheck} judges that.
 */
public final class StopProcedure {
    public static final String LINK_DOWN = "The link to the PLC is down.";
    public static final String BUSY = "The PLC is too busy to answer.";

    private static final Duration PUMP_OFF_WITHIN = Duration.ofSeconds(15);
    private static final Duration WATCH_EVERY = Duration.ofMillis(250);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

    /** A change of mode wakes a waiting stop at once, so this only matters where scans are far apart. */
    private static final Duration READ_EVERY = Duration.ofSeconds(2);

    /** A silent poller is asked again after this part of its silence, so that a long outage is not filled with reads. */
    private static final int SILENCE_PER_PAUSE = 4;

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);

    private final UnitContext context;
    private final CommandLog commands;
    private final RunTracker runs;
    private final SequenceRunner sequences;
    private @Nullable Stop current;

    public StopProcedure(
            UnitContext context,
            CommandLog commands,
            RunTracker runs,
            SequenceRunner sequences,
            @Nullable Stop current) {
        this.context = context;
        this.commands = commands;
        this.runs = runs;
        this.sequences = sequences;
        this.current = current;
    }

    public @Nullable Stop current() {
        return current;
    }

    public StopRunCheck runCheck() {
        return new StopRunCheck(context, runs);
    }

    /** The usual way in: admission has made the fresh read. */
    public void begin(CommandRef command, boolean ofFlush, Observation fresh) {
        choose(accept(command, ofFlush), fresh);
    }

    /** For a stop that has taken the place of another command. */
    public void beginWithRead(CommandRef command) {
        read(accept(command, false));
    }

    public void beginBehindStart(CommandRef command) {
        accept(command, false);
        commands.markWaiting(command, "The start is past its pulse and must finish first. The stop follows at once.");
    }

    public void beginUnreachable(CommandRef command, boolean ofFlush, String why) {
        markUnreachable(accept(command, ofFlush), why);
    }

    private Stop accept(CommandRef command, boolean ofFlush) {
        Instant now = context.now();
        StopTarget target = StopTarget.of(runs.underWay());
        Stop stop = new Stop(command, now, ofFlush, target, now, List.of(), 0, new StopPhase.Waiting(), now);
        current = stop;
        commands.accept(command);
        commands.stopWrote(command, now);
        return stop;
    }

    /** A waiting stop reads again only on a tick. Ticks wait for a backlog, so it has seen all of that before it writes. */
    public void onTick() {
        Stop stop = current;
        if (stop == null || sequences.running() != null) {
            return;
        }
        if (context.linkReportedDown()) {
            unreachable(stop, LINK_DOWN);
        } else if (stop.phase() instanceof StopPhase.AwaitsRead awaiting) {
            if (awaiting.read().overdue(context.now())) {
                unreachable(stop, "The poller does not answer.");
            }
        } else if (sequences.openPulse() == null
                && !context.now().isBefore(stop.nextRead().plus(pauseForSilence(stop)))) {
            read(stop);
        }
    }

    /** Scans that are late hold no stop back. A poller that has also left a read unanswered is asked less and less often. */
    private Duration pauseForSilence(Stop stop) {
        if (context.runModel() == null
                || !context.linkDown()
                || !commands.history().isWaiting(stop.command())) {
            return Duration.ZERO;
        }
        Duration pause =
                Duration.between(context.link().heard(), stop.nextRead()).dividedBy(SILENCE_PER_PAUSE);
        return pause.compareTo(LONGEST_PAUSE) < 0 ? pause : LONGEST_PAUSE;
    }

    private void read(Stop stop) {
        current = stop.awaiting(runs.read(stop.command(), SequenceChoice.tagsToRead(context.unit(), Command.STOP)));
    }

    public void onReply(PlcReply reply) {
        Stop stop = current;
        if (stop == null || sequences.running() != null) {
            return;
        }
        for (Stop.Attempt attempt : stop.attempts()) {
            if (reply.id().equals(attempt.unanswered())) {
                // The reply has come after all. A write that it shows not to have been made may be asked for again.
                int nextStep = attempt.nextStep() - (PlcReplies.notCarriedOut(reply) ? 1 : 0);
                current = stop.after(new Stop.Attempt(attempt.fingerprint(), nextStep, null));
            }
        }
        if (!(stop.phase() instanceof StopPhase.AwaitsRead awaiting)
                || !awaiting.read().answeredBy(reply)) {
            return;
        }
        current = stop.readingAgainAt(context.now());
        if (SequenceChoice.hinderedByBusyDevice(context.unit(), Command.STOP, reply)) {
            unreachable(stop, BUSY);
        } else if (!PlcReplies.wasRead(reply)) {
            unreachable(stop, "The PLC could not be read" + PlcReplies.because(reply) + ".");
        } else if (!PlcReplies.stale(reply, context.now()) && observeFresh(reply) && current != null) {
            choose(current, Observation.of(reply));
        }
    }

    /** Takes the next step that a fresh read allows. */
    private void choose(Stop stop, Observation fresh) {
        RunModel model = context.runModel();
        SequenceChoice choice = SequenceChoice.of(context.unit(), Command.STOP, fresh.values());
        if (model != null
                && (stop.phase() instanceof StopPhase.Confirming
                        || runCheck().nothingLeftToStop(stop, fresh, choice))) {
            watchPump(stop, model, fresh);
        } else if (model == null && context.now().isAfter(deadlineWithoutRuns(stop))) {
            String reason = choice instanceof SequenceChoice.None none && stop.sequencesBegun() == 0
                    ? "It found nothing to stop in time (" + none.reason() + "), and the unit may yet start."
                    : "It could not be carried out in time.";
            fail(stop, reason);
        } else if (stop.attempts().stream().anyMatch(this::changedSinceItWrote)) {
            fail(stop, "Its steps or the unit's address were changed in the fleet's files after it had begun.");
        } else if (choice instanceof SequenceChoice.Found found && (!stop.ofFlush() || runs.inFlush())) {
            write(stop, found.plan(), fresh);
        } else if (model != null) {
            waitFor(stop.aimedAt(stop.target(), fresh.time()), whyWaiting(model), READ_EVERY);
        } else {
            noSequenceWithoutRuns(stop, choice);
        }
    }

    private boolean changedSinceItWrote(Stop.Attempt attempt) {
        return attempt.nextStep() > 0
                && SequencePlan.find(context.unit(), Command.STOP, attempt.fingerprint())
                        .isEmpty();
    }

    private String whyWaiting(RunModel model) {
        if (runs.underWay() == null) {
            return "A run may be about to begin, or be behind another screen." + runs.whereItIs()
                    + " The stop follows as soon as one shows. The panel stops it sooner.";
        }
        String until = Optional.ofNullable(runs.mode())
                .flatMap(model::step)
                .map(step -> "the step " + step.name() + " (" + step.label() + ") ends")
                .orElse("the panel shows the run again");
        return "No stop is documented for this mode." + runs.whereItIs() + " The pump runs until " + until
                + ", and the stop follows then. The panel stops it sooner.";
    }

    private void noSequenceWithoutRuns(Stop stop, SequenceChoice choice) {
        if (!(choice instanceof SequenceChoice.None none) || (stop.sequencesBegun() > 0 && !none.unreadable())) {
            fail(stop, "After an interruption, none of its sequences applied any more.");
        } else if (none.unreadable()) {
            waitFor(stop, "The stop follows as soon as it can: " + none.reason() + ".", WATCH_EVERY);
        } else if (sequences.writeMayTakeEffect(stop.accepted())) {
            String why = "The last command has written, and the unit may be about to start.";
            waitFor(stop, why + " The stop follows as soon as it applies: " + none.reason() + ".", WATCH_EVERY);
        } else {
            done(stop, "It ended the command that was under way, and wrote nothing: " + none.reason() + ".");
        }
    }

    /** Runs the sequence, or the rest of it if the stop has begun it before. */
    private void write(Stop stop, SequencePlan plan, Observation fresh) {
        Optional<Stop.Attempt> earlier = stop.attempts().stream()
                .filter(attempt -> Fingerprints.matches(context.unit(), plan.sequence(), attempt.fingerprint()))
                .reduce((older, newer) -> newer);
        // A stop that only tries again stays marked as waiting, so that its alarm does not come and go with each try.
        if (earlier.isEmpty()) {
            commands.markRunning(stop.command());
        }
        current = stop.in(new StopPhase.Writing());
        int step = earlier.map(Stop.Attempt::nextStep).orElse(0);
        afterSequence(sequences.begin(stop.command(), plan, stop.sequencesBegun(), step, fresh));
    }

    /** Acts on the end of the stop's own sequence, or of the start that it was waiting behind. */
    public void afterSequence(SequenceOutcome outcome) {
        if (current == null || !(outcome instanceof SequenceOutcome.Ended ended)) {
            return;
        }
        if (current.phase() instanceof StopPhase.Writing) {
            String unanswered = ended instanceof SequenceOutcome.InDoubt doubt ? doubt.unanswered() : null;
            Stop.Attempt attempt = new Stop.Attempt(ended.sequence().fingerprint(), ended.resumeAt(), unanswered);
            afterOwnSequence(current.after(attempt).in(new StopPhase.Waiting()), ended);
        } else if (sequences.openPulse() == null) {
            read(current);
        }
    }

    private void afterOwnSequence(Stop stop, SequenceOutcome.Ended ended) {
        boolean hasRuns = context.runModel() != null;
        if (ended instanceof SequenceOutcome.CutShort cut) {
            // Without runs there is no pump to read, so nothing could settle a doubt or a false guard.
            if (cut instanceof SequenceOutcome.Failed || !(hasRuns || cut instanceof SequenceOutcome.Interrupted)) {
                fail(stop, cut.reason());
            } else if (cut instanceof SequenceOutcome.Diverted && stop.sequencesBegun() == 1) {
                read(stop);
            } else {
                String next = " The stop carries on as soon as it can. The panel stops the unit sooner.";
                waitFor(stop, cut.reason() + next, RETRY_AFTER);
            }
        } else if (hasRuns) {
            commands.markRunning(stop.command());
            read(stop.in(new StopPhase.WatchingPump(context.now().plus(PUMP_OFF_WITHIN))));
        } else {
            done(stop, null);
        }
    }

    private void watchPump(Stop stop, RunModel model, Observation fresh) {
        Instant deadline = stop.phase() instanceof StopPhase.Confirming confirming
                ? confirming.deadline()
                : context.now().plus(PUMP_OFF_WITHIN);
        if (runCheck().stopped(model, stop.ofFlush(), fresh) && sequences.openPulse() == null) {
            confirmed(stop);
        } else if (fresh.time().isBefore(deadline)) {
            commands.markRunning(stop.command());
            current = stop.in(new StopPhase.WatchingPump(deadline))
                    .readingAgainAt(context.now().plus(WATCH_EVERY));
        } else {
            String what = fresh.pumpOff(model) ? "The run has not stopped" : "The high-pressure pump does not read off";
            fail(stop, what + " after " + Durations.format(PUMP_OFF_WITHIN) + "." + runs.whereItIs());
        }
    }

    /** Observes a fresh read, and says whether it still stands: a later scan may have overtaken it. */
    public boolean observeFresh(PlcReply reply) {
        Observation fresh = Observation.of(reply);
        observe(fresh);
        RunModel model = context.runModel();
        return model == null || fresh.mode(model) == null || Objects.equals(fresh.mode(model), runs.mode());
    }

    /** While there is a stop, every observation reaches the {@link RunTracker} through here, even those of a backlog. */
    public void observe(Observation seen) {
        RunNews news = runs.observe(seen, current != null || sequences.running() != null);
        RunModel model = context.runModel();
        if (current == null || model == null || news instanceof RunNews.Ignored) {
            return;
        }
        StopRunCheck check = runCheck();
        follow(current, check.acrossGap(current, model, news, seen));
        if (current != null && check.awaitedRunWillNotCome(current, seen)) {
            current = current.aimedAt(new StopTarget.NoRun(), seen.time());
            RunningSequence running = sequences.running();
            if (running != null && running.command().starts(context.unit())) {
                sequences.abandon(running, "The unit went back to standby, and a stop was waiting.");
            }
        }
        if (current != null) {
            follow(current, check.judge(current, model, seen, stillWriting(current)));
        }
        if (current != null
                && !(news instanceof RunNews.Unchanged || current.phase() instanceof StopPhase.AwaitsRead)) {
            current = current.readingAgainAt(context.now());
        }
    }

    /** The stop's own sequence no longer counts once it has been interrupted, since it will write nothing more. */
    private boolean stillWriting(Stop stop) {
        RunningSequence running = sequences.running();
        return sequences.openPulse() != null
                || (running != null
                        && !(stop.phase() instanceof StopPhase.Writing && running.interrupted(context.now())));
    }

    private void follow(Stop stop, Verdict verdict) {
        if (verdict instanceof Verdict.CarryOn carryOn) {
            current = carryOn.stop();
        } else if (verdict instanceof Verdict.RunLost lost) {
            fail(stop, lost.reason());
        } else {
            confirmed(stop);
        }
    }

    private void unreachable(Stop stop, String why) {
        Instant deadline =
                stop.phase() instanceof StopPhase.Confirming confirming ? confirming.deadline() : Instant.MAX;
        if (context.now().isAfter(context.runModel() == null ? deadlineWithoutRuns(stop) : deadline)) {
            fail(stop, why + " The unit is not known to have stopped.");
            return;
        }
        // While the link is down this is called on every tick, and must then change nothing that would be stored.
        if (!context.linkReportedDown() || stop.phase() instanceof StopPhase.AwaitsRead) {
            current = stop.readingAgainAt(context.now().plus(RETRY_AFTER));
        }
        if (!(stop.phase() instanceof StopPhase.Confirming)) {
            markUnreachable(stop, why);
        }
    }

    /** With no run to stay with, a stop that came much later might end something that it was not meant for. */
    private static Instant deadlineWithoutRuns(Stop stop) {
        return stop.accepted().plus(Command.patience(Command.STOP));
    }

    private void markUnreachable(Stop stop, String why) {
        String next = " The stop carries on when it is back. The panel stops the unit sooner.";
        commands.markWaiting(stop.command(), why + next);
    }

    private void waitFor(Stop stop, String reason, Duration pause) {
        current = stop.readingAgainAt(context.now().plus(pause));
        commands.markWaiting(stop.command(), reason);
    }

    private void confirmed(Stop stop) {
        boolean wroteNothing =
                sequences.running() == null && stop.attempts().stream().allMatch(attempt -> attempt.nextStep() == 0);
        done(stop, wroteNothing ? "The pump is off, and nothing had to be written." + runs.whereItIs() : null);
    }

    private void done(Stop stop, @Nullable String note) {
        forget(stop);
        commands.done(stop.command(), note, runs.underWay() != null);
    }

    private void fail(Stop stop, String reason) {
        forget(stop);
        commands.fail(stop.command(), reason + " Stop the unit at the panel.");
    }

    private void forget(Stop stop) {
        current = null;
        if (stop.phase() instanceof StopPhase.Writing) {
            sequences.drop();
        }
    }

    /** Cancels a stop that has written nothing, and leaves alone a start that it was waiting behind. */
    public void withdraw(String reason) {
        commands.cancel(Objects.requireNonNull(current).command(), reason);
        current = null;
    }

    /** Cancels the running sequence and the stop, whichever there are. */
    public void cancelAll(String reason) {
        RunningSequence running = sequences.running();
        if (running != null) {
            sequences.abandon(running, reason);
        }
        if (current != null && !(current.phase() instanceof StopPhase.Writing)) {
            commands.cancel(current.command(), reason);
        }
        current = null;
    }

    /** Fails the running sequence and the stop, whichever there are, and asks nothing more of the PLC. */
    public void failAll(String reason) {
        RunningSequence running = sequences.running();
        if (running != null) {
            sequences.drop();
            commands.fail(running.command(), reason);
        }
        if (current != null && !(current.phase() instanceof StopPhase.Writing)) {
            commands.fail(current.command(), reason);
        }
        current = null;
    }
}
