package dev.permeate.orchestrator.admission;

import static dev.permeate.orchestrator.admission.AdmissionState.MAX_PENDING;

import dev.permeate.contracts.fleet.PlcLayouts;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.EventDetails.CommandChange.Outcome;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.Sequence;
import dev.permeate.contracts.sequence.Step;
import dev.permeate.orchestrator.admission.AdmissionState.PendingWrite;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.command.GivenReply;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.ImmutableLists;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plan.SequencePlan;
import dev.permeate.orchestrator.plc.PendingRequest;
import dev.permeate.orchestrator.plc.PlcReplies;
import dev.permeate.orchestrator.run.ExpectedChange;
import dev.permeate.orchestrator.run.RunTracker;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Passes a write of one tag or register to the poller, once, and answers with what became of it. */
public final class SingleWrites {
    /** Beyond its deadline the poller may need one timeout for the write, and others to connect and read back. */
    private static final int TIMEOUTS_ALLOWED = 3;

    private final UnitContext context;
    private final CommandLog commands;
    private final RunTracker runs;
    private List<PendingWrite> pending;

    SingleWrites(UnitContext context, CommandLog commands, RunTracker runs, List<PendingWrite> pending) {
        this.context = context;
        this.commands = commands;
        this.runs = runs;
        this.pending = pending;
    }

    List<PendingWrite> pending() {
        return pending;
    }

    static boolean valid(Command command) {
        return command.write() instanceof PlcAction.Write || command.write() instanceof PlcAction.WriteRegister;
    }

    static String describe(Command command) {
        return command.write() == null ? command.name() : describe(command.write());
    }

    private static String describe(PlcAction action) {
        if (action instanceof PlcAction.Write write) {
            return "write " + write.tag() + " = " + write.value();
        }
        return action instanceof PlcAction.WriteRegister write
                ? "write register " + write.address() + " = " + write.value()
                : "";
    }

    void begin(CommandRef command, PlcAction action) {
        if (pending.size() >= MAX_PENDING) {
            commands.refuse(command, Refusal.BUSY, MAX_PENDING + " writes already await their outcome.");
            return;
        }
        PendingRequest request = context.request(command, command.idFor(context.unit(), "write"), action);
        pending = ImmutableLists.with(pending, new PendingWrite(command, action, request));
        runs.expect(new ExpectedChange(request.id(), command, modesAfter(action), request.deadline()));
    }

    /** A write of the mode, or of a value that a sequence writes, may change the mode. That is not the panel's doing. */
    private List<Integer> modesAfter(PlcAction action) {
        RunModel model = context.runModel();
        if (model == null) {
            return List.of();
        }
        if (valueFor(model.modeRegister(), action) instanceof Number mode) {
            return List.of(mode.intValue());
        }
        Set<Integer> modes = new TreeSet<>();
        for (Sequence sequence : context.unit().profile().sequences()) {
            for (int index = 0; index < sequence.steps().size(); index++) {
                Step step = sequence.steps().get(index);
                if ((step instanceof Step.Write write && write.value().equals(valueFor(write.tag(), action)))
                        || (step instanceof Step.Pulse pulse && pulse.value().equals(valueFor(pulse.tag(), action)))) {
                    modes.addAll(new SequencePlan(context.unit(), sequence).modesAfter(index));
                }
            }
        }
        return List.copyOf(modes);
    }

    /** What the action writes to that tag, if it writes to it. A raw write names no tag, only the register. */
    private @Nullable Object valueFor(String name, PlcAction action) {
        if (action instanceof PlcAction.WriteRegister raw) {
            Tag tag = context.unit().profile().tags().get(name);
            return tag != null && PlcLayouts.writesTo(raw, tag) ? (Object) (long) raw.value() : null;
        }
        return action instanceof PlcAction.Write write && write.tag().equals(name) ? write.value() : null;
    }

    public void onReply(PlcReply reply) {
        for (PendingWrite write : pending) {
            if (write.request().answeredBy(reply)) {
                settle(write, reply);
            }
        }
    }

    public void onTick() {
        for (PendingWrite write : pending) {
            if (write.request()
                    .overdue(context.now().minus(context.unit().timeout().multipliedBy(TIMEOUTS_ALLOWED)))) {
                settleAsUnknown(write, "no word came from the poller");
            }
        }
    }

    public void giveUp(String why) {
        pending.forEach(write -> settleAsUnknown(write, why));
    }

    private void settleAsUnknown(PendingWrite write, String why) {
        settle(write, PlcReplies.unknown(write.request().id(), context.unit().id(), context.now(), why));
    }

    private void settle(PendingWrite write, PlcReply reply) {
        pending = ImmutableLists.without(pending, write::equals);
        commands.singleWriteEnded(reply.outcome());
        Outcome outcome = switch (reply.outcome()) {
            case DONE -> Outcome.DONE;
            case EXPIRED -> Outcome.EXPIRED;
            case GUARD_FAILED, NOT_SENT, INVALID -> Outcome.REFUSED;
            case REFUSED, UNKNOWN -> Outcome.FAILED;
        };
        CommandRef command = write.command();
        String what = describe(write.action());
        String answer = reply.outcome().text() + PlcReplies.because(reply);
        commands.journal(command, outcome, "The poller's answer to '" + what + "' is " + answer + ".");
        commands.replyAndRemember(new GivenReply(command.id(), what, context.now(), null, reply.reason(), null, reply));
    }
}
