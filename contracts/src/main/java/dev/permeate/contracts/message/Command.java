package dev.permeate.contracts.message;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Something that a caller wants done to a unit. A command sent again under the same id is the same command.
 *
 * @param deadline the orchestrator accepts it until then, and never after
 * @param name a sequence of the profile, {@link #FLUSH}, {@link #CANCEL}, or {@link #WRITE}
 * @param write for {@link #WRITE}: a {@link PlcAction.Write} or {@link PlcAction.WriteRegister}. Single writes come
 *     this way so that they cannot land in the middle of a sequence
 * @param waitForLink true for a stop that is to be kept if the link is down, and carried out when it is back
 * @param until for a start: the target of its run
 * @param change if set, this is all that the command does, and its name is {@link AutomationChange#commandName}
 */
public record Command(
        int v,
        String id,
        String unit,
        Instant time,
        Instant deadline,
        String user,
        String name,
        @Nullable PlcAction write,
        @Nullable Boolean waitForLink,
        @Nullable RunTarget until,
        @Nullable AutomationChange change)
        implements UnitMessage {
    public static final String START = "start";
    public static final String STOP = "stop";
    public static final String SKIP = "skip";
    public static final String FLUSH = "flush";
    public static final String CANCEL = "cancel";
    public static final String WRITE = "write";

    public Command(
            int v,
            String id,
            String unit,
            Instant time,
            Instant deadline,
            String user,
            String name,
            @Nullable PlcAction write) {
        this(v, id, unit, time, deadline, user, name, write, null);
    }

    public Command(
            int v,
            String id,
            String unit,
            Instant time,
            Instant deadline,
            String user,
            String name,
            @Nullable PlcAction write,
            @Nullable Boolean waitForLink) {
        this(v, id, unit, time, deadline, user, name, write, waitForLink, null, null);
    }

    /** How long after it was asked for a command may still be accepted. */
    public static Duration patience(String name) {
        return Duration.ofSeconds(STOP.equals(name) ? 30 : 5);
    }
}
