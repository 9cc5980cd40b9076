package dev.permeate.gateway.application.access;

import dev.permeate.bus.kafka.Worker;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/** Checks the credentials behind open streams every second, since a stream would otherwise outlive its user. */
@Singleton
final class Revocations {
    private static final Duration PERIOD = Duration.ofSeconds(1);

    private final Authenticator authenticator;
    private final Map<Runnable, Caller> watched = new ConcurrentHashMap<>();
    private final Worker worker = new Worker("revocations", this::follow);

    Revocations(Authenticator authenticator) {
        this.authenticator = authenticator;
        worker.start();
    }

    Guard.Watch watch(Caller caller, Runnable end) {
        watched.put(end, caller);
        return () -> watched.remove(end);
    }

    private void follow(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            Thread.sleep(PERIOD.toMillis());
            watched.forEach(this::recheck);
        }
    }

    private void recheck(Runnable end, Caller caller) {
        var unused = authenticator.check(caller.credential(), () -> {}).whenComplete((now, failure) -> {
            if ((failure != null || !now.grants().equals(caller.grants())) && watched.remove(end) != null) {
                end.run();
            }
        });
    }

    @PreDestroy
    void close() {
        worker.close();
    }
}
