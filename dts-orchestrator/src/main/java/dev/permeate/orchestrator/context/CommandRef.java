package dev.permeate.orchestrator.context;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Event;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a command after it has arrived: enough to name it in requests and in the journal.
 *
 * @param cause null unless Permeate sent the command by itself
 */
public record CommandRef(
        String id,
        String name,
        String user,
        Instant sent,
        @Nullable Cause cause) {
    public CommandRef(String id, String name, String user, Instant sent) {
        this(id, name, user, sent, null);
    }

    public static CommandRef of(Command command) {
        return new CommandRef(command.id(), command.name(), command.user(), command.time());
    }

    /** Its id names the cause, so that the journal's entries for its writes do too. */
    public static CommandRef automatic(String name, Cause cause, Instant due, Instant now) {
        String id = cause.code().replace(':', '-') + "-" + due.toEpochMilli();
        return new CommandRef(id, name, Event.SYSTEM, now, cause);
    }

    public boolean is(String commandName) {
        return name.equals(commandName);
    }

    /** Whether it runs the profile's start, as a flush does. */
    public boolean starts(Unit unit) {
        return is(Command.START) || (is(Command.FLUSH) && unit.profile().flushesByStartAndStop());
    }

    public @Nullable String causeCode() {
        return cause == null ? null : cause.code();
    }

    /** The id of a request or event that it causes. It includes the time, as a forgotten command's id may be reused. */
    public String idFor(Unit unit, String part) {
        return unit.id() + ":" + id + ":" + sent.toEpochMilli() + ":" + part;
    }
}
