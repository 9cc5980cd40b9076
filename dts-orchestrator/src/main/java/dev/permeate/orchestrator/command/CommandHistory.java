package dev.permeate.orchestrator.command;

import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.CommandState.Progress;
import dev.permeate.orchestrator.context.CommandRef;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What {@link CommandLog} keeps between inputs.
 *
 * @param accepted oldest first
 * @param otherReplies those to refused commands, to stops that joined another, and to single writes
 */
public record CommandHistory(
        List<CommandState> accepted,
        List<GivenReply> otherReplies,
        Failure failure,
        @Nullable LastStop lastStop) {
    public static final CommandHistory EMPTY = new CommandHistory(List.of(), List.of(), Failure.NONE, null);

    /** What keeps the alarm {@code command_failed} active. */
    public enum Failure {
        NONE,
        SINGLE_WRITE,
        COMMAND
    }

    /** The latest accepted stop, and when it last wrote or else was accepted. It tells a double tap from a new stop. */
    public record LastStop(String id, Instant wrote) {}

    public @Nullable CommandState find(@Nullable String id) {
        for (CommandState command : accepted) {
            if (command.id().equals(id)) {
                return command;
            }
        }
        return null;
    }

    public boolean isWaiting(CommandRef command) {
        CommandState found = find(command.id());
        return found != null && found.status() == Progress.WAITING;
    }

    /** Whether someone's stop has joined that one. */
    public boolean joined(CommandRef stop) {
        return otherReplies.stream().anyMatch(reply -> stop.id().equals(reply.command()));
    }

    /** What a command of this id has been told before. */
    public Optional<GivenReply> replyTo(String id) {
        return Optional.ofNullable(find(id))
                .map(GivenReply::accepted)
                .or(() -> otherReplies.stream()
                        .filter(reply -> reply.id().equals(id))
                        .findFirst());
    }
}
