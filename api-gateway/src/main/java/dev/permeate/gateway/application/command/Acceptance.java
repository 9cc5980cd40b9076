package dev.permeate.gateway.application.command;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.permeate.contracts.message.CommandState;

/**
 * The answer to a command that was accepted.
 *
 * @param joined whether it is a stop that only joined an earlier one; the other fields then describe that earlier stop
 */
public record Acceptance(@JsonUnwrapped CommandState command, boolean joined) {

    /** @param id the one that the command was sent under */
    static Acceptance of(String id, CommandState command) {
        return new Acceptance(command, !command.id().equals(id) && !command.id().equals(SecondStop.id(id)));
    }
}
