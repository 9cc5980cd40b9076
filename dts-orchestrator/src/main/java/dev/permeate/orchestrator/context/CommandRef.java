package dev.permeate.orchestrator.context;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import java.time.Instant;

/** What is kept of a command after it has arrived: enough to name it in requests and in the journal. */
public record CommandRef(String id, String name, String user, Instant sent) {
    public static CommandRef of(Command command) {
        return new CommandRef(command.id(), command.name(), command.user(), command.time());
    }

    public boolean is(String commandName) {
        return name.equals(commandName);
    }

    /** The id of a request or event that it causes. It includes the time, as a forgotten command's id may be reused. */
    public String idFor(Unit unit, String part) {
        return unit.id() + ":" + id + ":" + sent.toEpochMilli() + ":" + part;
    }
}
