package dev.permeate.contracts.message;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A request to whichever poller holds the unit. One that writes is carried out at most once for its id.
 *
 * @param deadline nothing but a release reaches the socket after it
 * @param commandId the command that it is a part of
 * @param layout if given, a poller whose own files say otherwise refuses the request, unless it is a release
 */
public record PlcRequest(
        int v,
        String id,
        String unit,
        Instant time,
        Instant deadline,
        String user,
        @Nullable String commandId,
        PlcAction action,
        @Nullable PlcLayout layout)
        implements UnitMessage {
    /** From a request's time to its deadline. */
    public static final Duration PATIENCE = Duration.ofSeconds(5);

    public PlcRequest(
            int v,
            String id,
            String unit,
            Instant time,
            Instant deadline,
            String user,
            @Nullable String commandId,
            PlcAction action) {
        this(v, id, unit, time, deadline, user, commandId, action, null);
    }

    /** The same request, saying which PLC and which registers the sender means. A release is left as it is. */
    public PlcRequest withLayout(PlcLayout meant) {
        return action instanceof PlcAction.Release
                ? this
                : new PlcRequest(v, id, unit, time, deadline, user, commandId, action, meant);
    }
}
