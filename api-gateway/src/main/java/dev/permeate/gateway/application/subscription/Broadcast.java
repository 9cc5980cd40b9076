package dev.permeate.gateway.application.subscription;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.live.AlarmFilter;
import dev.permeate.gateway.application.live.LiveFleet;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.OperationView;
import dev.permeate.gateway.application.live.SteadyClock;
import dev.permeate.gateway.application.live.UnitListener;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.settings.GatewaySettings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Hands each change of a unit to the streams that watch it. A unit that nobody watches costs one look-up. */
@Singleton
final class Broadcast implements UnitListener {
    private static final String SNAPSHOT = "snapshot";
    private static final String OPERATION = "operation";
    private static final AlarmFilter FIRST_ALARMS = new AlarmFilter(false, true);
    private static final PendingUpdates.Slot PING = new PendingUpdates.Slot("ping", "");

    /** A stream may fall behind by one change of each condition that it watches, and by this many more. */
    static final int SPARE_ALARMS = 256;

    /** A subscription takes one more place for each so many units, since it takes that much more memory and time. */
    private static final int UNITS_PER_PLACE = 100;

    /** @param uptimeMs lets a client tell a ping that was held up from a clock that was set */
    @Schema
    record Ping(Instant time, long uptimeMs) {}

    @Schema
    record Ready(int units, Instant time) {}

    @Schema
    record Removed(String unit) {}

    private final LiveFleet fleet;
    private final SteadyClock clock;
    private final int maxPlaces;
    private final int maxPlacesPerUser;
    private final Counter dropped;

    private final Map<Subscriber, Integer> places = new ConcurrentHashMap<>();
    private final Map<String, List<Subscriber>> byUnit = new ConcurrentHashMap<>();
    private final List<Subscriber> fleetWide = new CopyOnWriteArrayList<>();

    @Inject
    Broadcast(LiveFleet fleet, SteadyClock clock, MeterRegistry meters, GatewaySettings settings) {
        this(fleet, clock, meters, settings.maxStreams(), settings.maxStreamsPerUser());
    }

    Broadcast(LiveFleet fleet, SteadyClock clock, MeterRegistry meters, int maxPlaces, int maxPlacesPerUser) {
        this.fleet = fleet;
        this.clock = clock;
        this.maxPlaces = maxPlaces;
        this.maxPlacesPerUser = maxPlacesPerUser;
        this.dropped = Counter.builder("permeate.streams.dropped")
                .description("Streams ended because the client fell too far behind")
                .register(meters);
        Gauge.builder("permeate.streams", places, Map::size)
                .description("Open streams")
                .register(meters);
        fleet.listen(this);
    }

    /** Queues the current state, then {@code ready}. Every later change follows, with no gap between the two. */
    Subscriber open(Subscription subscription, UpdateSink sink) {
        List<LiveUnit> units = subscription.units().isEmpty()
                ? fleet.units().stream()
                        .filter(unit -> subscription.covers(unit.id()))
                        .toList()
                : subscription.units().stream().map(fleet::unit).toList();
        int conditions = units.stream()
                .mapToInt(unit -> unit.unit().profile().alarms().size())
                .sum();
        Subscriber subscriber =
                new Subscriber(subscription, sink, new PendingUpdates(conditions + SPARE_ALARMS), dropped::increment);
        admit(subscriber, 1 + units.size() / UNITS_PER_PLACE);
        for (LiveUnit unit : units) {
            unit.betweenChanges(() -> sendState(unit, subscriber));
        }
        subscriber.append(new LiveUpdate("ready", () -> new Ready(units.size(), clock.instant())));
        return subscriber;
    }

    private synchronized void admit(Subscriber subscriber, int needed) {
        Subscription subscription = subscriber.subscription();
        int all = needed;
        int own = needed;
        for (Map.Entry<Subscriber, Integer> open : places.entrySet()) {
            all += open.getValue();
            own += open.getKey().subscription().user().equals(subscription.user()) ? open.getValue() : 0;
        }
        if (own > maxPlacesPerUser) {
            throw new Refusal.RateLimited("too_many_streams", "A user may have " + maxPlacesPerUser + " streams open")
                    .exception();
        }
        if (all > maxPlaces) {
            throw new Refusal.Unavailable("too_many_streams", "This gateway serves " + maxPlaces + " streams at most")
                    .exception();
        }
        places.put(subscriber, needed);
        if (subscription.units().isEmpty()) {
            fleetWide.add(subscriber);
        }
        for (String unit : subscription.units()) {
            byUnit.computeIfAbsent(unit, id -> new CopyOnWriteArrayList<>()).add(subscriber);
        }
    }

    synchronized void forget(Subscriber subscriber) {
        places.remove(subscriber);
        fleetWide.remove(subscriber);
        for (String unit : subscriber.subscription().units()) {
            byUnit.computeIfPresent(unit, (id, watchers) -> {
                watchers.remove(subscriber);
                return watchers.isEmpty() ? null : watchers;
            });
        }
    }

    void ping() {
        Ping ping = new Ping(clock.instant(), clock.millis());
        LiveUpdate update = new LiveUpdate(PING.event(), () -> ping);
        places.keySet().forEach(subscriber -> subscriber.ping(PING, update));
    }

    void closeAll() {
        places.keySet().forEach(Subscriber::close);
    }

    @Override
    public void onReading(LiveUnit unit, UnitReading previous, UnitReading reading) {
        List<Subscriber> watchers = watchers(unit);
        if (watchers.isEmpty()) {
            return;
        }
        PendingUpdates.Slot slot = new PendingUpdates.Slot(SNAPSHOT, unit.id());
        Map<Set<String>, LiveUpdate> updates = new HashMap<>();
        for (Subscriber watcher : watchers) {
            if (watcher.takes(reading)) {
                watcher.replace(
                        slot, updates.computeIfAbsent(watcher.subscription().tags(), tags -> snapshot(reading, tags)));
            }
        }
        // An operation event carries the mode and the step's progress, which come from the scan.
        Operation operation = unit.operation();
        List<Subscriber> named = byUnit.getOrDefault(unit.id(), List.of());
        if (previous.link() != reading.link()) {
            sendOperation(unit, reading, operation, watchers);
        } else if (!named.isEmpty()
                && !OperationView.of(previous, operation, List.of())
                        .equals(OperationView.of(reading, operation, List.of()))) {
            sendOperation(unit, reading, operation, named);
        }
    }

    @Override
    public void onOperation(LiveUnit unit, @Nullable Operation previous, Operation operation) {
        sendOperation(unit, unit.reading(), operation, watchers(unit));
    }

    @Override
    public void onAlarm(LiveUnit unit, @Nullable AlarmState previous, AlarmState alarm) {
        LiveUpdate update = alarm(alarm);
        watchers(unit).forEach(watcher -> watcher.append(update));
    }

    @Override
    public void onRemoved(LiveUnit unit) {
        Removed removed = new Removed(unit.id());
        LiveUpdate update = new LiveUpdate("removed", () -> removed);
        watchers(unit).forEach(watcher -> watcher.append(update));
    }

    private List<Subscriber> watchers(LiveUnit unit) {
        List<Subscriber> named = byUnit.getOrDefault(unit.id(), List.of());
        if (fleetWide.isEmpty()) {
            return named;
        }
        List<Subscriber> watchers = new ArrayList<>(named);
        for (Subscriber subscriber : fleetWide) {
            if (subscriber.subscription().covers(unit.id())) {
                watchers.add(subscriber);
            }
        }
        return watchers;
    }

    private static void sendState(LiveUnit unit, Subscriber subscriber) {
        UnitReading reading = unit.reading();
        subscriber.replace(
                new PendingUpdates.Slot(SNAPSHOT, unit.id()),
                snapshot(reading, subscriber.subscription().tags()));
        sendOperation(unit, reading, unit.operation(), List.of(subscriber));
        for (AlarmState alarm : unit.alarms()) {
            if (FIRST_ALARMS.includes(alarm)) {
                subscriber.append(alarm(alarm));
            }
        }
    }

    private static void sendOperation(
            LiveUnit unit, UnitReading reading, @Nullable Operation operation, List<Subscriber> watchers) {
        PendingUpdates.Slot slot = new PendingUpdates.Slot(OPERATION, unit.id());
        List<String> stepsSeen = unit.stepsSeen();
        LiveUpdate update = new LiveUpdate(OPERATION, () -> OperationView.of(reading, operation, stepsSeen));
        watchers.forEach(watcher -> watcher.replace(slot, update));
    }

    private static LiveUpdate snapshot(UnitReading reading, Set<String> tags) {
        return new LiveUpdate(SNAPSHOT, () -> SnapshotView.of(reading, tags));
    }

    private static LiveUpdate alarm(AlarmState alarm) {
        return new LiveUpdate("alarm", () -> alarm);
    }
}
