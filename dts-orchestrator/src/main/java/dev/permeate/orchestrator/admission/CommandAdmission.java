package dev.permeate.orchestrator.admission;

import static dev.permeate.orchestrator.admission.AdmissionState.MAX_PENDING;
import static dev.permeate.orchestrator.context.ImmutableLists.with;
import static dev.permeate.orchestrator.context.ImmutableLists.without;

import dev.permeate.contracts.automation.TargetRules;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.EventDetails.CommandChange.Outcome;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.orchestrator.command.ActivityTracker;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.command.GivenReply;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.goal.TargetKeeper;
import dev.permeate.orchestrator.permit.StartPermit;
import dev.permeate.orchestrator.plan.SequenceChoice;
import dev.permeate.orchestrator.plc.Observation;
import dev.permeate.orchestrator.plc.PendingRequest;
import dev.permeate.orchestrator.plc.PlcReplies;
import dev.permeate.orchestrator.run.RunTracker;
import dev.permeate.orchestrator.sequence.OwedRelease;
import dev.permeate.orchestrator.sequence.RunningSequence;
import dev.permeate.orchestrator.sequence.SequenceRunner;
import dev.permeate.orchestrator.stop.StopProcedure;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Accepts or refuses commands. A sequence is accepted only on a fresh read, and only within its deadline. */
public final class CommandAdmission {
    private static final Duration RETRY_BUSY_AFTER = Duration.ofMillis(250);

    /** A stop that has found the PLC busy for this long is accepted with no read, so that its caller has an answer. */
    private static final Duration KEEP_STOP_AFTER = Duration.ofSeconds(2);

    /** How long a start waits for a scan that allows its target. The tank's level may have been sent just before it. */
    private static final Duration AWAIT_SCAN = Duration.ofSeconds(2);

    private static final String STOP_CAME_FIRST = "A stop came before it was accepted.";
    private static final String CANCEL_NOTE =
            "Cancel does not stop the machine. To stop it, send stop or use the panel.";

    private final UnitContext context;
    private final CommandLog commands;
    private final ActivityTracker activity;
    private final RunTracker runs;
    private final SequenceRunner sequences;
    private final StopProcedure stops;
    private final StartPermit permit;
    private final TargetKeeper targets;
    private final CommandRefusals refuse;
    private final StopAdmission stopAdmission;
    private final SingleWrites writes;
    private List<PendingCommand> undecided;

    public CommandAdmission(
            UnitContext context,
            CommandLog commands,
            ActivityTracker activity,
            RunTracker runs,
            SequenceRunner sequences,
            StopProcedure stops,
            StartPermit permit,
            TargetKeeper targets,
            AdmissionState state) {
        this.context = context;
        this.commands = commands;
        this.activity = activity;
        this.runs = runs;
        this.sequences = sequences;
        this.stops = stops;
        this.permit = permit;
        this.targets = targets;
        this.refuse = new CommandRefusals(commands, runs);
        this.stopAdmission = new StopAdmission(context, commands, refuse, runs, sequences, stops);
        this.writes = new SingleWrites(context, commands, runs, state.writes());
        this.undecided = state.commands();
    }

    public AdmissionState state() {
        return new AdmissionState(undecided, writes.pending());
    }

    public SingleWrites singleWrites() {
        return writes;
    }

    public void onCommand(Command received) {
        // If it is still pending, the one reply that is to come serves both copies.
        if (state().has(received.id()) || answeredAsRepeat(received)) {
            return;
        }
        CommandRef command = CommandRef.of(received);
        Profile profile = context.unit().profile();
        boolean known = command.is(Command.CANCEL)
                || (command.is(Command.WRITE) && SingleWrites.valid(received))
                || profile.offeredCommands().contains(command.name());
        String badTarget = faultOfTarget(received);
        StartPermit.Bar bar = permit.bar(command);
        if (!known) {
            String reason = "The profile " + profile.id() + " has no command '" + command.name() + "'.";
            commands.refuse(command, Refusal.UNKNOWN_COMMAND, reason);
        } else if (context.now().isAfter(received.deadline())) {
            refuse.expired(command);
        } else if (badTarget != null) {
            commands.refuse(command, Refusal.INVALID, badTarget + ".");
        } else if (bar != null) {
            commands.refuse(command, bar.refusal(), bar.reason());
        } else if (barredByLink(received)) {
            refuse.linkDown(command, context.link().cause(), "");
        } else if (command.is(Command.CANCEL)) {
            cancel(command);
        } else if (undecided.size() >= MAX_PENDING) {
            commands.refuse(command, Refusal.BUSY, MAX_PENDING + " commands already await an answer.");
        } else if (command.is(Command.STOP)) {
            admitStop(command, received);
        } else {
            admitUnlessBusy(command, received);
        }
    }

    /** A stop is carried out whatever else it holds. */
    private @Nullable String faultOfTarget(Command received) {
        if (received.until() == null || received.name().equals(Command.STOP)) {
            return null;
        } else if (!received.name().equals(Command.START)) {
            return "Only a start can have a target";
        }
        try {
            TargetRules.check(context.unit(), received.until());
            return null;
        } catch (IllegalArgumentException e) {
            return e.getMessage();
        }
    }

    /** For a change of the unit's automation. A repeat gets its first answer here, and one that is late is refused. */
    public boolean isNewAndInTime(Command received) {
        if (state().has(received.id()) || answeredAsRepeat(received)) {
            return false;
        }
        boolean late = context.now().isAfter(received.deadline());
        if (late) {
            refuse.expired(CommandRef.of(received));
        }
        return !late;
    }

    /** Whether another command would keep a start from being considered. */
    public boolean busy() {
        return obstacle(false) != null;
    }

    /** The caller has seen to it that the unit is not {@link #busy}. From here on it is a command like any other. */
    public void admitScheduled(CommandRef command, Instant deadline, @Nullable RunTarget until) {
        if (commands.history().replyTo(command.id()).isEmpty()) {
            undecided = with(
                    undecided,
                    new PendingCommand(command, deadline, read(command), false, context.now(), false, null, until));
        }
    }

    public void admitAutomaticStop(CommandRef stop) {
        callOff(Refusal.BUSY, STOP_CAME_FIRST + runs.whereItIs());
        stopAdmission.beginAutomatic(stop);
    }

    private boolean answeredAsRepeat(Command received) {
        GivenReply earlier = commands.history().replyTo(received.id()).orElse(null);
        if (earlier == null) {
            return false;
        }
        String what = earlier.write() == null ? received.name() : SingleWrites.describe(received);
        if (earlier.what().equals(what)) {
            commands.reply(earlier);
        } else {
            // Repeating the earlier reply could tell the sender of a stop that it had been accepted.
            String reason = "This key has already been used for another command: " + earlier.what() + ".";
            commands.journal(CommandRef.of(received), Outcome.REFUSED, reason);
            commands.reply(new GivenReply(received.id(), what, context.now(), Refusal.BUSY, reason, null, null));
        }
        return true;
    }

    /** Cancel needs no link while there is a stop, so that one which waits for the link can be taken back. */
    private boolean barredByLink(Command received) {
        return switch (received.name()) {
            case Command.STOP -> context.linkReportedDown() && !waitsForLink(received);
            case Command.CANCEL -> context.linkDown() && stops.current() == null;
            default -> context.linkDown();
        };
    }

    private static boolean waitsForLink(Command received) {
        return Boolean.TRUE.equals(received.waitForLink());
    }

    /** Cancel ends what Permeate is doing, and leaves the machine to itself. The run is still followed and logged. */
    private void cancel(CommandRef cancel) {
        boolean calledOff = callOff(Refusal.BUSY, "It was cancelled before it was accepted." + runs.whereItIs());
        if (!calledOff && sequences.running() == null && stops.current() == null && !activity.running()) {
            commands.refuse(cancel, Refusal.NOTHING_TO_CANCEL, "Nothing is running." + runs.whereItIs());
            return;
        }
        String note = CANCEL_NOTE + (targets.status() == null ? "" : " Permeate will still stop the run by itself.");
        commands.accept(cancel);
        stops.cancelAll("Cancelled by " + cancel.user() + ". " + note);
        activity.cancel(note);
        commands.done(cancel, note, runs.underWay() != null);
    }

    private void admitStop(CommandRef stop, Command received) {
        boolean displacedAnother = callOff(Refusal.BUSY, STOP_CAME_FIRST + runs.whereItIs());
        displacedAnother |= stopAdmission.endInterruptedSequence();
        if (!stopAdmission.decideWithoutRead(stop, waitsForLink(received))) {
            readFor(stop, received, displacedAnother);
        }
    }

    /** Refuses every undecided command but stops, and says whether there was one. */
    public boolean callOff(Refusal refusal, String reason) {
        List<PendingCommand> others =
                without(undecided, pending -> pending.command().is(Command.STOP));
        undecided = without(undecided, others::contains);
        others.forEach(pending -> commands.refuse(pending.command(), refusal, reason));
        return !others.isEmpty();
    }

    private void admitUnlessBusy(CommandRef command, Command received) {
        PlcAction write = command.is(Command.WRITE) ? received.write() : null;
        String obstacle = obstacle(write != null);
        if (obstacle != null) {
            refuse.busy(command, obstacle);
        } else if (write != null) {
            commands.forgetStopBefore(command);
            writes.begin(command, write);
        } else {
            readFor(command, received, false);
        }
    }

    private @Nullable String obstacle(boolean singleWrite) {
        RunningSequence running = sequences.running();
        OwedRelease pulse = sequences.openPulse();
        if (running != null) {
            return "The command " + running.command().name() + " is under way.";
        } else if (!undecided.isEmpty()) {
            return "The command " + undecided.get(0).command().name() + " is being decided.";
        } else if (stops.current() != null && !singleWrite) {
            return "A stop is under way.";
        }
        // A first release is likely to be confirmed in a moment, and a sequence can wait for that before its first
        // step.
        boolean held = pulse != null && (singleWrite || pulse.releases() != 1);
        return held ? "An earlier pulse is not known to be released yet." : null;
    }

    private void readFor(CommandRef command, Command received, boolean displacedAnother) {
        PendingCommand pending = new PendingCommand(
                command,
                received.deadline(),
                read(command),
                displacedAnother,
                received.time(),
                waitsForLink(received),
                null,
                command.is(Command.START) ? received.until() : null);
        undecided = with(undecided, pending);
    }

    private void readAgain(PendingCommand pending) {
        undecided = with(undecided, pending.awaiting(read(pending.command())));
    }

    private PendingRequest read(CommandRef command) {
        return runs.read(command, SequenceChoice.tagsToRead(context.unit(), command.name()));
    }

    public void onReply(PlcReply reply) {
        for (PendingCommand pending : undecided) {
            if (pending.read().answeredBy(reply)) {
                remove(pending);
                decide(pending, reply);
            }
        }
    }

    private void decide(PendingCommand pending, PlcReply reply) {
        CommandRef command = pending.command();
        if (context.now().isAfter(pending.deadline())) {
            refuse.expired(command);
        } else if (reply.outcome() == PlcReply.Outcome.EXPIRED || PlcReplies.stale(reply, context.now())) {
            readAgain(pending);
        } else if (SequenceChoice.hinderedByBusyDevice(context.unit(), command.name(), reply)) {
            onBusyDevice(pending);
        } else if (!PlcReplies.wasRead(reply)) {
            unreachable(pending, Objects.requireNonNullElse(reply.reason(), "nothing could be read"));
        } else if (!stops.observeFresh(reply)) {
            readAgain(pending);
        } else if (command.is(Command.STOP)) {
            stopAdmission.decide(pending, Observation.of(reply));
        } else {
            beginSequence(pending, Observation.of(reply));
        }
    }

    private void beginSequence(PendingCommand pending, Observation fresh) {
        CommandRef command = pending.command();
        RunTarget until = context.unit().profile().stopsRuns() ? pending.until() : null;
        SequenceChoice choice = SequenceChoice.of(context.unit(), command.name(), fresh.values());
        StartPermit.Bar bar = permit.bar(command);
        TargetKeeper.Objection objection = until == null ? null : targets.objectionTo(until);
        if (bar != null) {
            commands.refuse(command, bar.refusal(), bar.reason());
        } else if (!Objects.equals(until, pending.until())) {
            refuse.wrongState(command, "the profile can no longer stop a run at a target");
        } else if (command.starts(context.unit()) && runs.underWay() != null) {
            refuse.wrongState(command, "a run is under way");
        } else if (choice instanceof SequenceChoice.None none) {
            refuse.wrongState(command, none.reason());
        } else if (objection != null) {
            awaitScanOrRefuse(pending, objection.reason());
        } else if (choice instanceof SequenceChoice.Found found) {
            commands.forgetStopBefore(command);
            if (command.starts(context.unit()) && context.runModel() != null) {
                targets.startAccepted(command, until);
            }
            commands.accept(command, until == null ? "" : "The run is to stop at " + TargetRules.describe(until) + ".");
            stops.afterSequence(sequences.begin(command, found.plan(), 0, 0, fresh));
        }
    }

    private void awaitScanOrRefuse(PendingCommand pending, String why) {
        Instant now = context.now();
        if (now.isBefore(pending.sent().plus(AWAIT_SCAN))) {
            undecided = with(undecided, pending.turnedAway(new PendingCommand.Busy(now, now.plus(RETRY_BUSY_AFTER))));
        } else {
            refuse.wrongState(pending.command(), why);
        }
    }

    private void onBusyDevice(PendingCommand pending) {
        Instant now = context.now();
        Instant since = pending.busy() == null ? now : pending.busy().since();
        boolean kept = pending.command().is(Command.STOP)
                && !now.isBefore(since.plus(KEEP_STOP_AFTER))
                && stopAdmission.keep(pending.command(), pending.sent(), StopProcedure.BUSY);
        if (!kept) {
            undecided = with(undecided, pending.turnedAway(new PendingCommand.Busy(since, now.plus(RETRY_BUSY_AFTER))));
        }
    }

    public void onTick() {
        for (PendingCommand pending : undecided) {
            boolean overdue = pending.read().overdue(context.now());
            // Late scans alone refuse no stop: its own read must go unanswered too.
            boolean tryAnyway = pending.command().is(Command.STOP) && !context.linkReportedDown() && !overdue;
            if (context.now().isAfter(pending.deadline())) {
                remove(pending);
                refuse.expired(pending.command());
            } else if (context.linkDown() && !tryAnyway) {
                remove(pending);
                unreachable(pending, context.link().cause());
            } else if (overdue || pending.retryDue(context.now())) {
                remove(pending);
                readAgain(pending);
            }
        }
    }

    private void unreachable(PendingCommand pending, String cause) {
        if (pending.waitsForLink() && pending.command().is(Command.STOP)) {
            stopAdmission.keepOrRefuse(pending.command(), pending.sent(), cause);
        } else {
            refuse.linkDown(pending.command(), cause, "");
        }
    }

    public void refuseAll(Refusal refusal, String reason) {
        undecided.forEach(pending -> commands.refuse(pending.command(), refusal, reason));
        undecided = List.of();
    }

    private void remove(PendingCommand pending) {
        undecided = without(undecided, pending::equals);
    }
}
