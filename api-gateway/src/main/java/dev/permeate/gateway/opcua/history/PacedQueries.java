package dev.permeate.gateway.opcua.history;

import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.function.Supplier;

/** One read may take many queries. They count towards the caller's rate limit, and wait for it for a while. */
final class PacedQueries {
    private static final Duration PAUSE = Duration.ofMillis(50);
    private static final int MOST_PAUSES = 40;

    private PacedQueries() {}

    static <T> T await(Supplier<Uni<? extends T>> query) {
        return Uni.createFrom()
                .<T>deferred(query)
                .onFailure(failure -> failure instanceof RefusedException refused
                        && refused.refusal().code().equals("rate_limited"))
                .retry()
                .withBackOff(PAUSE, PAUSE)
                .atMost(MOST_PAUSES)
                .await()
                .indefinitely();
    }
}
