package dev.permeate.orchestrator.sequence;

import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.sequence.Step;
import dev.permeate.orchestrator.command.CommandLog;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.context.UnitContext;
import dev.permeate.orchestrator.plc.PendingRequest;
import dev.permeate.orchestrator.plc.PlcReplies;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Sees to it that a pulse is released. The poller does that by itself; this is for when it has died or has not said so.
 * There is at most one open pulse, since no step begins while there is one.
 */
public final class PulseReleaser {
    /** A release cuts a hold short, so none is sent while a pulse that began at its deadline could still be held. */
    private static final Duration MARGIN = Duration.ofMillis(250);

    private static final Duration REPEAT = Duration.ofSeconds(2);
    private static final Duration REPEAT_WHILE_DOWN = Duration.ofSeconds(30);

    private final UnitContext context;
    private final CommandLog commands;
    private @Nullable OwedRelease open;

    public PulseReleaser(UnitContext context, CommandLog commands, @Nullable OwedRelease open) {
        this.context = context;
        this.commands = commands;
        this.open = open;
    }

    public @Nullable OwedRelease open() {
        return open;
    }

    void opened(CommandRef command, PendingRequest request, Step.Pulse pulse) {
        PlcAction.Release release = new PlcAction.Release(request.id(), pulse.tag(), pulse.release());
        open = new OwedRelease(
                command, release, request.deadline().plus(pulse.hold()).plus(MARGIN), 0);
    }

    public void onReply(PlcReply reply) {
        OwedRelease pulse = open;
        if (pulse == null) {
            return;
        }
        boolean toPulse = reply.id().equals(pulse.release().pulse());
        boolean toRelease = reply.id().startsWith(pulse.releaseIdPrefix());
        if (((toPulse || toRelease) && reply.released()) || (toPulse && PlcReplies.notSent(reply))) {
            open = null;
        } else if (toPulse && pulse.releases() == 0) {
            releaseNow();
        } else if (toRelease && reply.outcome() == PlcReply.Outcome.INVALID) {
            // The tag has left the profile. Asking for ever would only block every later stop.
            open = null;
            CommandRef command = pulse.command();
            // The present time gives this event an id of its own, as the command may have failed once already.
            commands.raiseFailure(
                    new CommandRef(command.id(), command.name(), command.user(), context.now()),
                    "The pulse on " + pulse.release().tag() + " could not be released" + PlcReplies.because(reply)
                            + ". Check the PLC.");
        }
    }

    public void onTick() {
        Duration pause = context.linkDown() ? REPEAT_WHILE_DOWN : REPEAT;
        if (open != null
                && !context.now()
                        .isBefore(open.releases() == 0 ? open.due() : open.due().plus(pause))) {
            releaseNow();
        }
    }

    public void releaseNow() {
        OwedRelease pulse = open;
        if (pulse != null) {
            int count = pulse.releases() + 1;
            context.request(pulse.command(), pulse.releaseIdPrefix() + count, pulse.release());
            open = new OwedRelease(pulse.command(), pulse.release(), context.now(), count);
        }
    }
}
