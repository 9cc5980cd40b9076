package dev.permeate.orchestrator.command;

import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandReply.Refusal;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.PlcReply;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a command was told. It is told the same if it comes again.
 *
 * @param what the command's name, or for a single write, what it writes
 * @param command the id of the accepted command: its own, or that of the stop which it joined
 */
public record GivenReply(
        String id,
        String what,
        Instant time,
        @Nullable Refusal refusal,
        @Nullable String reason,
        @Nullable String command,
        @Nullable PlcReply write) {
    static GivenReply accepted(CommandState command) {
        String id = command.id();
        return new GivenReply(id, command.name(), command.accepted(), null, command.reason(), id, null);
    }

    public CommandReply toMessage(Operation unit, CommandHistory history) {
        return new CommandReply(
                Message.VERSION, id, unit.unit(), unit.time(), refusal, reason, history.find(command), write, unit);
    }
}
