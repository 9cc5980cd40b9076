package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The orchestrator's one answer to a command: on acceptance or refusal, or for a single write, once it is over.
 *
 * @param refusal null if it was accepted
 * @param command if accepted; for a stop that joined another, that other one. Null for an {@link AutomationChange}
 * @param write what the poller said of a single write
 * @param operation the unit's state with this command in it, since the operations topic may be read later
 */
public record CommandReply(
        int v,
        String id,
        String unit,
        Instant time,
        @Nullable Refusal refusal,
        @Nullable String reason,
        @Nullable CommandState command,
        @Nullable PlcReply write,
        @Nullable Operation operation)
        implements UnitMessage {

    /** Why nothing was written. */
    public enum Refusal implements Named {
        UNKNOWN_COMMAND,
        /** The unit's mode or outputs do not allow it. */
        WRONG_STATE,
        /** Another sequence is under way. */
        BUSY,
        NOTHING_TO_CANCEL,
        LINK_DOWN,
        EXPIRED,
        LOCKED_OUT,
        LAID_UP,
        /** An alarm of the unit's {@code stop_on} is active. */
        PROTECTIVE_STOP,
        /** The fleet file does not allow the unit to have schedules. */
        NOT_UNATTENDED,
        UNKNOWN_SCHEDULE,
        /** A target, schedule or reason breaks its rules. */
        INVALID
    }
}
