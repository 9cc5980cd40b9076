package dev.permeate.contracts.message;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Whether a unit may be started, and who said so. */
public record ServiceStatus(State state, @Nullable String reason, String user, Instant since) {
    public enum State implements Named {
        IN_SERVICE,
        /** Someone is working on it. */
        LOCKED_OUT,
        /** It is stored, with preservative in its membrane. */
        LAID_UP
    }
}
