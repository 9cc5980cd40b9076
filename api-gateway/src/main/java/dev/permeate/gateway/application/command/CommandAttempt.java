package dev.permeate.gateway.application.command;

import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.live.LiveUnit;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Who asked for what, as far as the gateway could read it.
 *
 * @param name the command's, which may be any text
 * @param target for a write, what it was to change; otherwise empty
 */
record CommandAttempt(String user, String unit, String name, String target) {
    /** Stands for the name in a request that gives none. */
    static final String UNNAMED = "unnamed";

    static CommandAttempt command(Caller caller, LiveUnit unit, String name) {
        return new CommandAttempt(caller.name(), unit.id(), name, "");
    }

    static CommandAttempt write(Caller caller, LiveUnit unit, String target) {
        return new CommandAttempt(caller.name(), unit.id(), Command.WRITE, target);
    }

    /** @param asked when the deadline starts to run */
    Command toCommand(String id, Instant asked, @Nullable PlcAction write, boolean waitForLink) {
        Instant deadline = asked.plus(Command.patience(name));
        return new Command(Message.VERSION, id, unit, asked, deadline, user, name, write, waitForLink ? true : null);
    }
}
