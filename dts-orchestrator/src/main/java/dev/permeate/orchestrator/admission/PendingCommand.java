package dev.permeate.orchestrator.admission;

import dev.permeate.contracts.message.RunTarget;
import dev.permeate.orchestrator.context.CommandRef;
import dev.permeate.orchestrator.plc.PendingRequest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A command that awaits the fresh read on which it will be accepted or refused.
 *
 * @param read its latest read
 * @param displacedAnother it is a stop that has already called off another command
 * @param sent when the caller sent it. Unlike {@link CommandRef#sent}, this moves with a step of the clock
 * @param waitsForLink it is a stop that is to be kept if the link is down
 * @param busy set once the PLC has been too busy to answer
 * @param until the target of a start
 */
public record PendingCommand(
        CommandRef command,
        Instant deadline,
        PendingRequest read,
        boolean displacedAnother,
        Instant sent,
        boolean waitsForLink,
        @Nullable Busy busy,
        @Nullable RunTarget until) {
    /** @param retry when to read again; null while a read is on its way */
    public record Busy(Instant since, @Nullable Instant retry) {}

    boolean retryDue(Instant now) {
        return busy != null && busy.retry() != null && !now.isBefore(busy.retry());
    }

    PendingCommand awaiting(PendingRequest newRead) {
        Busy stillBusy = busy == null ? null : new Busy(busy.since(), null);
        return new PendingCommand(command, deadline, newRead, displacedAnother, sent, waitsForLink, stillBusy, until);
    }

    PendingCommand turnedAway(Busy how) {
        return new PendingCommand(command, deadline, read, displacedAnother, sent, waitsForLink, how, until);
    }
}
