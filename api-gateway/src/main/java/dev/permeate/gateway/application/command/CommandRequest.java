package dev.permeate.gateway.application.command;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.application.live.Until;
import dev.permeate.gateway.application.refusal.RefusedException;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A command as a caller asks for it.
 *
 * @param name {@code cancel}, or a command of the profile, such as start, stop, skip or flush
 * @param waitForLink only for stop. With the link down it is accepted as waiting, if a run was under way when the unit
 *     was last seen, and is carried out for that run when the link is back
 * @param until only for start: the target of its run
 */
@Schema(additionalProperties = Schema.False.class)
public record CommandRequest(
        String name,
        @JsonProperty("wait") boolean waitForLink,
        @Nullable Until until) {
    public CommandRequest {
        if (waitForLink && !name.equals(Command.STOP)) {
            throw RefusedException.badRequest(
                    "Only a stop can wait for the link, so nothing was sent. Leave 'wait' out");
        }
        if (until != null && !name.equals(Command.START)) {
            throw RefusedException.badRequest("Only a start can have a target, so nothing was sent. Leave 'until' out");
        }
    }

    public CommandRequest(String name, boolean waitForLink) {
        this(name, waitForLink, null);
    }

    @JsonIgnore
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
        // Late scans alone do not prove that a stop cannot get through. Only the poller's fresh report does.
        boolean stopMayGetThrough = isStop() && (waitForLink || reading.stale() || reading.probedSeldom());
        boolean withdrawsAStop = name.equals(Command.CANCEL) && operation != null && operation.stopWaiting();
        if (stopMayGetThrough || withdrawsAStop) {
            return;
        }
        // A lock-out is the better answer, since it will still hold when the link is back.
        if (!isStop() && !name.equals(Command.CANCEL)) {
            ReplyRefusals.requireInService(unit.automation().service());
        }
        throw ReplyRefusals.linkDown(reading);
    }
}
