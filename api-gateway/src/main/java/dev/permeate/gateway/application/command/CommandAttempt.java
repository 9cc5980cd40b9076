package dev.permeate.gateway.application.command;

import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.message.RunTarget;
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
    Command toCommand(String id, Instant asked, boolean waitForLink, @Nullable RunTarget until) {
        return new Command(
                Message.VERSION,
                id,
                unit,
                asked,
                deadline(asked),
                user,
                name,
                null,
                waitForLink ? true : null,
                until,
                null);
    }

    Command toWrite(String id, Instant asked, PlcAction write) {
        return new Command(Message.VERSION, id, unit, asked, deadline(asked), user, name, write);
    }

    Command toChange(String id, Instant asked, AutomationChange change) {
        return new Command(
                Message.VERSION,
                id,
                unit,
                asked,
                deadline(asked),
                user,
                change.commandName(),
                null,
                null,
                null,
                change);
    }

    private Instant deadline(Instant asked) {
        return asked.plus(Command.patience(name));
    }
}
