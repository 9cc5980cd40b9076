package dev.permeate.gateway.application.command;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.permeate.contracts.message.CommandState;

/**
 * The answer to a command that was accepted.
 *
 * @param joined it is a stop that only joined an earlier one, which {@code command} then is
 */
public record Acceptance(@JsonUnwrapped CommandState command, boolean joined) {

    /** @param id the one that the command was sent under */
    static Acceptance of(String id, CommandState command) {
        return new Acceptance(command, !command.id().equals(id) && !command.id().equals(SecondStop.id(id)));
    }
}
