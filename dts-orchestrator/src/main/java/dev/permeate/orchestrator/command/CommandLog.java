package dev.permeate.orchestrator.command;

import static dev.permeate.orchestrator.context.ImmutableLists.lastOf;
import static dev.permeate.orchestrator.context.ImmutableLists.with;
import static dev.permeate.orchestrator.context.ImmutableLists.without;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.contracts.message.EventDetails.CommandChange;
import dev.permeate.contracts.message.EventDetails.CommandChange.Outcome;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.orchestrator.command.CommandHistory.Failure;
import dev.permeate.orchestrator.command.CommandHistory.LastStop;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whatever becomes of a command is noted, journalled and answered here. */
public final class CommandLog {
    /** How many are kept of each kind (accepted, refused, other), so that a flood of refusals pushes out no start. */
    public static final int REMEMBERED = 100;

    private static final Duration REMEMBERED_FOR = Duration.ofHours(24);

    private final UnitContext context;
    private final ActivityTracker activity;
    private CommandHistory history;
    private List<GivenReply> repliesToSend = List.of();

    public CommandLog(UnitContext context, ActivityTracker activity, CommandHistory history) {
        this.context = context;
        this.activity = activity;
        this.history = history;
    }

    public CommandHistory history() {
        return history;
    }

    /** They are sent once the input has been handled, so that each shows the state that its command has led to. */
    public List<GivenReply> repliesToSend() {
        return repliesToSend;
    }

    public void accept(CommandRef command) {
        accept(command, "");
    }

    /** @param more a sentence for the journal, or nothing */
    public void accept(CommandRef command, String more) {
        CommandState accepted = new CommandState(
                command.id(),
                command.name(),
                Progress.RUNNING,
                null,
                command.user(),
                context.now(),
                null,
                command.causeCode());
        List<CommandState> kept = without(history.accepted(), old -> old.ended() != null && lapsed(old.ended()));
        setAccepted(lastOf(with(kept, accepted), REMEMBERED));
        String reason = ((command.cause() == null ? "" : command.cause().reason()) + " " + more).strip();
        journal(command, Outcome.ACCEPTED, reason.isEmpty() ? null : reason);
        reply(GivenReply.accepted(accepted));
        if (!command.is(Command.CANCEL)) {
            activity.commandAccepted(command);
        }
    }

    public void refuse(CommandRef command, Refusal refusal, String reason) {
        journal(command, refusal == Refusal.EXPIRED ? Outcome.EXPIRED : Outcome.REFUSED, reason);
        replyAndRemember(new GivenReply(command.id(), command.name(), context.now(), refusal, reason, null, null));
    }

    public void join(CommandRef command, String stopId) {
        String reason = "It joins the stop that was already asked for.";
        journal(command, Outcome.JOINED, reason);
        replyAndRemember(new GivenReply(command.id(), command.name(), context.now(), null, reason, stopId, null));
    }

    /** A change of the unit's automation has been made. */
    public void changed(CommandRef command, String how) {
        journal(command, Outcome.DONE, how);
        replyAndRemember(new GivenReply(command.id(), command.name(), context.now(), null, how, null, null));
    }

    public void reply(GivenReply reply) {
        repliesToSend = with(repliesToSend, reply);
    }

    public void replyAndRemember(GivenReply reply) {
        List<GivenReply> kept = new ArrayList<>(without(history.otherReplies(), old -> lapsed(old.time())));
        List<GivenReply> alike = without(kept, old -> (old.refusal() == null) != (reply.refusal() == null));
        if (alike.size() >= REMEMBERED) {
            kept.remove(alike.get(0));
        }
        history = new CommandHistory(history.accepted(), with(kept, reply), history.failure(), history.lastStop());
        reply(reply);
    }

    public void markWaiting(CommandRef command, String reason) {
        if (!history.isWaiting(command)) {
            journal(command, Outcome.WAITING, reason);
        }
        update(command, Progress.WAITING, reason, null);
        activity.note(command, reason);
    }

    public void markRunning(CommandRef command) {
        update(command, Progress.RUNNING, null, null);
        activity.note(command, null);
    }

    public void done(CommandRef command, @Nullable String given, boolean runUnderWay) {
        String note = given == null && command.cause() != null ? command.cause().reason() : given;
        update(command, Progress.DONE, note, context.now());
        journal(command, Outcome.DONE, note);
        if (!command.is(Command.CANCEL)) {
            setFailure(Failure.NONE);
        }
        activity.commandDone(command, note, runUnderWay);
    }

    public void fail(CommandRef command, String reason) {
        update(command, Progress.FAILED, reason, context.now());
        raiseFailure(command, reason);
        activity.commandFailed(command, reason);
    }

    /** Journals a failure and raises {@code command_failed}, but leaves the command's status as it is. */
    public void raiseFailure(CommandRef command, String reason) {
        journal(command, Outcome.FAILED, reason);
        setFailure(Failure.COMMAND);
    }

    public void cancel(CommandRef command, String reason) {
        update(command, Progress.CANCELLED, reason, context.now());
        journal(command, Outcome.CANCELLED, reason);
    }

    /** A good single write says nothing about a stop that failed, so it clears only the failure of a single write. */
    public void singleWriteEnded(PlcReply.Outcome outcome) {
        if (outcome == PlcReply.Outcome.UNKNOWN && history.failure() == Failure.NONE) {
            setFailure(Failure.SINGLE_WRITE);
        } else if (outcome == PlcReply.Outcome.DONE && history.failure() == Failure.SINGLE_WRITE) {
            setFailure(Failure.NONE);
        }
    }

    /** If the command is a stop, the time in which another stop joins it counts from then. */
    public void stopWrote(CommandRef command, Instant time) {
        if (command.is(Command.STOP)) {
            setLastStop(new LastStop(command.id(), time));
        }
    }

    /** A stop that was cancelled or cut short may have written later than we know, which its effect then shows. */
    public void tookEffect(CommandRef command, Instant time) {
        LastStop last = history.lastStop();
        if (last != null && last.id().equals(command.id()) && time.isAfter(last.wrote())) {
            stopWrote(command, time);
        }
    }

    /** After a command that may set the machine going, the next stop is no double tap, however soon it comes. */
    public void forgetStopBefore(CommandRef command) {
        if (command.starts(context.unit()) || context.runModel() == null) {
            setLastStop(null);
        }
    }

    public void journal(CommandRef command, Outcome outcome, @Nullable String reason) {
        // A command can wait more than once, so that event's id includes the time.
        String part = outcome.text()
                + (outcome == Outcome.WAITING ? "-" + context.now().toEpochMilli() : "");
        String message =
                "Command " + command.name() + ": " + outcome.text() + "." + (reason == null ? "" : " " + reason);
        CommandChange change = new CommandChange(command.id(), command.name(), outcome, reason, command.causeCode());
        context.journal(command.idFor(context.unit(), part), context.now(), command.user(), message, change);
    }

    private void update(CommandRef command, Progress status, @Nullable String reason, @Nullable Instant ended) {
        setAccepted(history.accepted().stream()
                .map(old -> old.id().equals(command.id())
                        ? new CommandState(
                                old.id(), old.name(), status, reason, old.user(), old.accepted(), ended, old.cause())
                        : old)
                .toList());
    }

    private void setAccepted(List<CommandState> accepted) {
        history = new CommandHistory(accepted, history.otherReplies(), history.failure(), history.lastStop());
    }

    private void setFailure(Failure failure) {
        history = new CommandHistory(history.accepted(), history.otherReplies(), failure, history.lastStop());
    }

    private void setLastStop(@Nullable LastStop lastStop) {
        history = new CommandHistory(history.accepted(), history.otherReplies(), history.failure(), lastStop);
    }

    private boolean lapsed(Instant time) {
        return time.plus(REMEMBERED_FOR).isBefore(context.now());
    }
}
