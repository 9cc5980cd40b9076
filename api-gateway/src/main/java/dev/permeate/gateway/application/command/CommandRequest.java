package dev.permeate.gateway.application.command;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.application.refusal.RefusedException;

/**
 * A command as a caller asks for it.
 *
 * @param waitForLink it is a stop, to be kept if the link is down
 */
public record CommandRequest(String name, boolean waitForLink) {
    public CommandRequest {
        if (waitForLink && !name.equals(Command.STOP)) {
            throw RefusedException.badRequest(
                    "Only a stop can wait for the link, so nothing was sent. Leave 'wait' out");
        }
    }

    boolean isStop() {
        return name.equals(Command.STOP);
    }

    /** Refuses it at once if the link rules it out. Whatever passes is for the orchestrator to decide. */
    void requireLink(LiveUnit unit) {
        UnitReading reading = unit.reading();
        if (reading.link() != Link.DOWN) {
            return;
        }
        Operation operation = unit.operation();
        // Late scans alone do not prove that a stop cannot get through. Only the poller's report of a lost link does.
        boolean stopMayGetThrough = isStop() && (waitForLink || reading.stale());
        boolean withdrawsAStop = name.equals(Command.CANCEL) && operation != null && operation.stopWaiting();
        if (!stopMayGetThrough && !withdrawsAStop) {
            throw ReplyRefusals.linkDown(reading);
        }
    }
}
