package dev.permeate.gateway.application.live;

import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waits briefly for this gateway's live state to show what a reply, or another gateway, has already told a caller. */
public final class CatchUp {
    private static final Duration PAUSE = Duration.ofMillis(20);
    private static final int LOOKS = 50;

    private CatchUp() {}

    /** Completes as soon as the condition holds, and after about a second whether it does or not. */
    public static Uni<Void> until(BooleanSupplier condition) {
        return until(condition, LOOKS);
    }

    private static Uni<Void> until(BooleanSupplier condition, int looksLeft) {
        Uni<Void> done = Uni.createFrom().voidItem();
        return looksLeft == 0 || condition.getAsBoolean()
                ? done
                : done.onItem().delayIt().by(PAUSE).chain(() -> until(condition, looksLeft - 1));
    }
}
