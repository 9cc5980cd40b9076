package dev.permeate.gateway.application.subscription;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.UnitListener;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Lets a caller follow the changes of the units that it may read, for as long as its credentials and roles hold. */
@Singleton
public final class Subscriptions {
    private static final Duration PING = Duration.ofSeconds(5);
    private static final Duration MAX_EVERY = Duration.ofHours(1);
    private static final int MAX_TAGS = 500;

    /**
     * @param drained for the door to run when a connection that was full has room again
     * @param ended for the door to run once the connection has ended, however that came about
     */
    public record Handle(Runnable drained, Runnable ended) {}

    private final Guard guard;
    private final LiveFleet fleet;
    private final Broadcast broadcast;

    Subscriptions(Guard guard, LiveFleet fleet, Broadcast broadcast) {
        this.guard = guard;
        this.fleet = fleet;
        this.broadcast = broadcast;
    }

    void start(@Observes StartupEvent event, Vertx vertx) {
        vertx.setPeriodic(PING.toMillis(), timer -> broadcast.ping());
    }

    void stop(@Observes ShutdownEvent event) {
        broadcast.closeAll();
    }

    /**
     * For a door with queues and sessions of its own. The listener hears only of units that the caller may read. The door
     * must end a session when {@link Guard#onRevoked} tells it to.
     */
    public Guard.Watch listen(Caller caller, UnitListener listener) {
        UnitListener limited = new VisibleChanges(caller, listener);
        fleet.listen(limited);
        return () -> fleet.stopListening(limited);
    }

    /**
     * @param units empty for all that the caller may read
     * @param tags empty for all
     * @param input the least time between a unit's snapshots, parsed once the roles have been checked
     */
    public Handle open(
            Caller caller, List<String> units, List<String> tags, Supplier<Duration> input, UpdateSink sink) {
        guard.require(caller, Role.READ);
        units.forEach(unit -> guard.require(caller, Role.READ, unit));
        Set<String> wanted = Set.copyOf(tags);
        if (wanted.size() > MAX_TAGS) {
            throw RefusedException.badRequest("'tags' may name " + MAX_TAGS + " tags at most");
        }
        Duration every = input.get();
        if (every.compareTo(MAX_EVERY) > 0) {
            throw RefusedException.badRequest("'every' may be 1h at most");
        }
        fleet.requireRestored();

        Subscriber subscriber = broadcast.open(
                new Subscription(caller.name(), new LinkedHashSet<>(units), caller::sees, wanted, every), sink);
        Guard.Watch revocation = guard.onRevoked(caller, subscriber::close);
        return new Handle(subscriber::wake, () -> {
            subscriber.close();
            broadcast.forget(subscriber);
            revocation.close();
        });
    }
}
