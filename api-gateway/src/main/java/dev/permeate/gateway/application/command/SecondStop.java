package dev.permeate.gateway.application.command;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Json;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * When the clock is set, the services take the step a moment apart. A stop that is sent in that moment can look minutes
 * old to the orchestrator. It was refused, so nothing was written, and it is sent once more.
 */
final class SecondStop {
    private SecondStop() {}

    /** It needs a new id, since the orchestrator repeats its answer to the first. Every gateway derives the same one. */
    static String id(String firstId) {
        return UUID.nameUUIDFromBytes(Json.write(List.of(firstId, "again"))).toString();
    }

    /**
     * The stop to send again, dated by the orchestrator's clock and with the time that the first had left. It is empty
     * unless the clocks alone explain the refusal. An old refusal that is repeated for the same key does not count: it
     * is dated before this stop's deadline.
     *
     * @param age how long ago the first was really asked for
     */
    static Optional<Command> after(Command first, CommandReply reply, Duration age) {
        Duration left = Command.patience(first.name()).minus(age);
        if (!first.name().equals(Command.STOP)
                || reply.refusal() != CommandReply.Refusal.EXPIRED
                || !reply.time().isAfter(first.deadline())
                || left.toMillis() <= SharedClock.MAX_SKEW_MILLIS) {
            return Optional.empty();
        }
        return Optional.of(new Command(
                first.v(),
                id(first.id()),
                first.unit(),
                reply.time(),
                reply.time().plus(left),
                first.user(),
                first.name(),
                null,
                first.waitForLink()));
    }
}
