package dev.permeate.gateway.application.command;

import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A command as a door received it. {@link Commands} asks for each part when its turn comes among the checks, so a part
 * that is malformed is refused, and journalled, in the same order at every door. Each may throw a {@link RefusedException}.
 */
public interface CommandInput extends SentAt {
    /**
     * Marks repeats of one command, so that it is carried out once.
     *
     * @param label what the door's protocol calls it, for messages
     */
    record Key(String label, String value) {}

    /** For the journal, which names the command even if the rest of the request is malformed. */
    Optional<String> name();

    CommandRequest request();

    @Nullable
    Key key();
}
