package dev.permeate.orchestrator.context;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Times that may be absent. */
public final class Instants {
    private Instants() {}

    public static @Nullable Instant earliest(@Nullable Instant one, @Nullable Instant other) {
        return one == null || (other != null && other.isBefore(one)) ? other : one;
    }
}
