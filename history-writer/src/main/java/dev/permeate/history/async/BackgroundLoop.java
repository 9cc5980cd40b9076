package dev.permeate.history.async;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.mutiny.subscription.Cancellable;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Does one round of work after another until it is stopped. A round that fails ends it, and the service is then not alive. */
public final class BackgroundLoop {
    private static final Logger LOG = Logger.getLogger(BackgroundLoop.class);

    private final String name;
    private final Supplier<Uni<Void>> round;
    private volatile Cancellable running = () -> {};
    private volatile boolean failed;

    public BackgroundLoop(String name, Supplier<Uni<Void>> round) {
        this.name = name;
        this.round = round;
    }

    public void start() {
        running = Steps.repeat(() -> round.get().replaceWith(true), again -> again)
                .runSubscriptionOn(Infrastructure.getDefaultWorkerPool())
                .subscribe()
                .with(done -> {}, this::fail);
    }

    public void stop() {
        running.cancel();
    }

    public boolean alive() {
        return !failed;
    }

    private void fail(Throwable cause) {
        failed = true;
        LOG.errorf(cause, "%s has stopped", name);
    }
}
