package dev.permeate.gateway.application.notification;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.EventDetails.NotificationChange;
import dev.permeate.gateway.application.access.Allowance;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.refusal.Refusal;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Lets an admin test the notification targets. */
@Singleton
public final class Notifications {
    private static final int BURST = 3;
    private static final Duration INTERVAL = Duration.ofSeconds(10);

    private final Guard guard;
    private final TargetTests tests;

    /** One for all callers, since every test rings the same phones. It also bounds the threads that tests hold. */
    private final Allowance allowance = new Allowance(BURST, INTERVAL, System::nanoTime);

    Notifications(Guard guard, TargetTests tests) {
        this.guard = guard;
        this.tests = tests;
    }

    /** @param input the door's own checks of the request, which are awaited once the role has been checked */
    public Uni<NotificationChange> test(Caller caller, Uni<?> input) {
        guard.requireEverywhere(caller, Role.ADMIN);
        return input.invoke(this::limit).chain(() -> tests.run(caller.name()));
    }

    private void limit() {
        if (!allowance.take(Notifications.class)) {
            String message = "Too many tests: the limit is one every " + INTERVAL.toSeconds() + " s, after " + BURST
                    + " at once";
            throw new Refusal.RateLimited("rate_limited", message, INTERVAL).exception();
        }
    }
}
