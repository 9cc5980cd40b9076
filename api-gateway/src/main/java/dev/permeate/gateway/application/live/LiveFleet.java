package dev.permeate.gateway.application.live;

import dev.permeate.bus.service.EarlyScans;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Diagnostics;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.UnitAlarms;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.settings.GatewaySettings;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The fleet's units with their live state, which {@link LiveFeeds} keeps up to date. Doors go through {@link Units}. */
@Singleton
public final class LiveFleet {
    private final SteadyClock clock;
    private final int errorsKept;
    private final List<UnitListener> listeners = new CopyOnWriteArrayList<>();

    // The state of units that are not in our fleet yet. Another service may see an edit of the fleet file before we do,
    // and it would not send the unit's state a second time.
    private final Map<String, Operation> unclaimedOperations = new HashMap<>();
    private final Map<String, UnitAlarms> unclaimedAlarms = new HashMap<>();
    private final EarlyScans<ReceivedSnapshot> unclaimedScans = new EarlyScans<>(System::nanoTime);

    private volatile BooleanSupplier restored = () -> true;
    private volatile BooleanSupplier behind = () -> false;
    private volatile Map<String, LiveUnit> units = Map.of();
    private volatile @Nullable String defaultUnit;

    @Inject
    LiveFleet(SteadyClock clock, GatewaySettings settings) {
        this(clock, settings.maxErrors());
    }

    LiveFleet(SteadyClock clock, int errorsKept) {
        this.clock = clock;
        this.errorsKept = Math.max(0, errorsKept);
    }

    public void listen(UnitListener listener) {
        listeners.add(listener);
    }

    public void stopListening(UnitListener listener) {
        listeners.remove(listener);
    }

    /** Units that stay keep their state. */
    public synchronized void configure(Fleet fleet) {
        Map<String, LiveUnit> before = units;
        Map<String, LiveUnit> after = new LinkedHashMap<>();
        for (Unit unit : fleet.units().values()) {
            LiveUnit live = before.get(unit.id());
            if (live == null) {
                live = new LiveUnit(unit, clock, listeners, errorsKept);
            } else {
                live.reconfigure(unit);
            }
            after.put(unit.id(), live);
        }
        units = after;
        defaultUnit = fleet.defaultUnit();
        for (LiveUnit unit : before.values()) {
            if (!after.containsKey(unit.id())) {
                listeners.forEach(listener -> listener.onRemoved(unit));
                keepUnclaimed(unit);
            }
        }
        for (LiveUnit unit : after.values()) {
            Optional.ofNullable(unclaimedOperations.remove(unit.id())).ifPresent(unit::accept);
            Optional.ofNullable(unclaimedAlarms.remove(unit.id())).ifPresent(unit::accept);
        }
        unclaimedScans.claim(after::containsKey).forEach(this::accept);
    }

    private void keepUnclaimed(LiveUnit unit) {
        Optional.ofNullable(unit.operation()).ifPresent(this::accept);
        accept(new UnitAlarms(Message.VERSION, unit.id(), clock.instant(), unit.alarms(), null));
    }

    /** Only the scan of a unit that is not known takes the fleet's lock. */
    void accept(ReceivedSnapshot scan) {
        find(scan.unit()).ifPresentOrElse(unit -> unit.accept(scan), () -> acceptEarly(scan));
    }

    private synchronized void acceptEarly(ReceivedSnapshot scan) {
        find(scan.unit()).ifPresentOrElse(unit -> unit.accept(scan), () -> unclaimedScans.hold(scan.unit(), scan));
    }

    public synchronized void accept(Operation operation) {
        find(operation.unit())
                .ifPresentOrElse(
                        unit -> unit.accept(operation), () -> unclaimedOperations.put(operation.unit(), operation));
    }

    public synchronized void accept(UnitAlarms alarms) {
        find(alarms.unit())
                .ifPresentOrElse(unit -> unit.accept(alarms), () -> unclaimedAlarms.put(alarms.unit(), alarms));
    }

    /** Shows the operation from a command's reply, which can arrive before the topic's. */
    public void anticipate(LiveUnit unit, Operation replied) {
        unit.anticipate(replied);
    }

    void accept(Diagnostics diagnostics) {
        find(diagnostics.unit()).ifPresent(unit -> unit.accept(diagnostics));
    }

    void restoredWhen(BooleanSupplier condition) {
        restored = condition;
    }

    void behindWhen(BooleanSupplier condition) {
        behind = condition;
    }

    /** Whether much is waiting in Kafka that this gateway has yet to read. */
    public boolean isBehind() {
        return behind.getAsBoolean();
    }

    /** Until the state topics have been read, "no alarms" and "idle" would be guesses. */
    public void requireRestored() {
        if (!restored.getAsBoolean()) {
            throw new Refusal.Unavailable("not_ready", "The gateway is still reading the fleet's state from Kafka")
                    .exception();
        }
    }

    /** In the fleet file's order. */
    public Collection<LiveUnit> units() {
        return Collections.unmodifiableCollection(units.values());
    }

    public Optional<LiveUnit> find(String id) {
        return Optional.ofNullable(units.get(id));
    }

    public LiveUnit unit(String id) {
        return find(id).orElseThrow(
                        () -> new Refusal.NotFound("unknown_unit", "There is no unit '" + id + "'").exception());
    }

    public @Nullable String defaultUnit() {
        return defaultUnit;
    }

    /** Lets listeners hear of units that have turned stale while nobody was asking. */
    public void expire() {
        units.values().forEach(LiveUnit::tick);
    }
}
