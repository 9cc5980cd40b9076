package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where an accepted command stands.
 *
 * @param cause one of {@link Causes}, for a command that Permeate sent by itself
 */
public record CommandState(
        String id,
        String name,
        Progress status,
        @Nullable String reason,
        String user,
        Instant accepted,
        @Nullable Instant ended,
        @Nullable String cause) {
    public CommandState(
            String id,
            String name,
            Progress status,
            @Nullable String reason,
            String user,
            Instant accepted,
            @Nullable Instant ended) {
        this(id, name, status, reason, user, accepted, ended, null);
    }

    public enum Progress implements Named {
        RUNNING,
        WAITING,
        DONE,
        FAILED,
        CANCELLED
    }
}
