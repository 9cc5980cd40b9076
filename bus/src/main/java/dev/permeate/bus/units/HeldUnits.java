package dev.permeate.bus.units;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Runs the logic on the states of the units that a replica holds, and collects what has to be stored and sent. */
final class HeldUnits<S, R extends UnitMessage> {
    private static final Logger LOG = Logger.getLogger(HeldUnits.class);

    private final Topic<R> stateTopic;
    private final UnitLogic<S, R> logic;
    private final StateRestorer<S, R> restorer;
    private final int partitionCount;
    private final FleetSource fleet;
    private final SharedClock clock;

    private final Map<String, HeldUnit<S>> held = new HashMap<>();
    /** The states that have not been restored, because the fleet file does not have their units. */
    private final Map<String, StoredUnit> stored = new HashMap<>();

    private final Set<HeldUnit<S>> changed = new LinkedHashSet<>();
    private final Map<String, String> failingTimers = new TreeMap<>();
    private Batch batch = new Batch();
    private Set<Integer> partitions = Set.of();
    private @Nullable Fleet followed;
    private long epoch;

    /** The last reading of the clock. The times in every held state have followed its steps up to here. */
    private SharedClock.Reading reading;

    HeldUnits(
            Topic<R> stateTopic,
            UnitLogic<S, R> logic,
            StateRestorer<S, R> restorer,
            int partitionCount,
            FleetSource fleet,
            SharedClock clock) {
        this.stateTopic = stateTopic;
        this.logic = logic;
        this.restorer = restorer;
        this.partitionCount = partitionCount;
        this.fleet = fleet;
        this.clock = clock;
        this.reading = clock.read();
    }

    void take(Set<Integer> gained, Map<String, StoredUnit> found) {
        partitions = gained;
        epoch = found.values().stream()
                .mapToLong(unit -> unit.receipt().epoch() + 1)
                .reduce(Math.max(1, clock.millis()), Math::max);
        stored.putAll(found);
        followFleet();
        List.copyOf(stored.values()).forEach(this::removeStored);
    }

    void drop() {
        partitions = Set.of();
        followed = null;
        held.clear();
        stored.clear();
        changed.clear();
        failingTimers.clear();
        batch = new Batch();
    }

    /**
     * A unit that leaves the fleet file keeps its state, since a slip in editing must not lose acknowledgements.
     *
     * @return whether the fleet had changed
     */
    @SuppressWarnings("ReferenceEquality") // A reload makes a new Fleet, and comparing thousands of units is slow.
    boolean followFleet() {
        Fleet current = fleet.current();
        if (current == followed || partitions.isEmpty()) {
            return false;
        }
        followed = current;
        held.forEach((id, one) -> {
            boolean stays = current.units().containsKey(id);
            if (one.inFleet && !stays) {
                remove(one);
            }
            one.inFleet = stays;
        });
        failingTimers.keySet().retainAll(current.units().keySet());
        for (Unit unit : current.units().values()) {
            HeldUnit<S> known = held.get(unit.id());
            if (known != null) {
                known.unit = unit;
                known.restsUntilMillis = 0;
            } else if (partitions.contains(partitionOf(unit.id()))) {
                add(unit, stored.remove(unit.id()));
            }
        }
        return true;
    }

    private void add(Unit unit, @Nullable StoredUnit found) {
        Instant now = now();
        Transition<S> first = found == null
                ? Transition.quiet(logic.restore(unit, null, now))
                : restorer.restore(unit, found, reading);
        Map<String, Long> applied = found == null ? Map.of() : found.receipt().applied();
        HeldUnit<S> one = new HeldUnit<>(unit, partitionOf(unit.id()), first.state(), applied);
        held.put(unit.id(), one);
        queue(one, first);
    }

    private void remove(HeldUnit<S> one) {
        Instant now = now();
        try {
            Transition<R> last = logic.onRemoved(logic.store(one.unit, one.state, now), now);
            if (mustStore(last)) {
                adopt(one, new Transition<>(logic.restore(one.unit, last.state(), now), true, last.outputs()));
            }
        } catch (RuntimeException e) {
            LOG.errorf(e, "The removal of %s could not be processed", one.unit.id());
        }
    }

    /** For a unit that left the fleet file before this replica took it on. */
    private void removeStored(StoredUnit found) {
        String id = found.record().key();
        try {
            Transition<R> last = logic.onRemoved(found.read(stateTopic), now());
            if (mustStore(last)) {
                Receipt old = found.receipt();
                Receipt receipt = new Receipt(epoch, old.applied(), Receipt.Output.of(last.outputs()), old.clock());
                stored.put(id, found.rewrittenAs(Json.write(last.state())));
                batch.addState(stateTopic, partitionOf(id), last.state(), receipt);
            }
        } catch (RuntimeException e) {
            // The record stays as it is, and is met again at every rebalance. One dead letter is enough.
            if (found.uncommitted()) {
                batch.addDeadLetter(restorer.report(found, e));
            } else {
                LOG.errorf(e, "The removal of %s could not be processed", id);
            }
        }
    }

    /** The present. If the clock has stepped, every state is moved along first, so call this before reading a state. */
    private Instant now() {
        SharedClock.Reading before = reading;
        reading = clock.read();
        Duration step = reading.stepSince(before);
        if (!step.isZero()) {
            for (HeldUnit<S> one : held.values()) {
                try {
                    S moved = logic.onClockStep(one.unit, one.state, step, reading.time());
                    adopt(one, new Transition<>(moved, true, List.of()));
                } catch (RuntimeException e) {
                    LOG.errorf(e, "The timers of %s could not follow a step of the clock", one.unit.id());
                }
            }
        }
        return reading.time();
    }

    /** Skips an input that the unit's state already reflects. */
    void apply(HeldUnit<S> one, Topic<?> topic, UnitMessage message, long offset) {
        if (offset >= one.applied.getOrDefault(topic.name(), 0L)) {
            Instant now = now();
            adopt(one, logic.onMessage(one.unit, one.state, topic, message, now));
            one.applied.put(topic.name(), offset + 1);
        }
    }

    /** @param behind the partitions in which input is waiting, whose units get no tick */
    void tick(Set<Integer> behind) {
        Instant now = now();
        long millis = now.toEpochMilli();
        for (HeldUnit<S> one : held.values()) {
            if (millis >= one.restsUntilMillis && one.inFleet && !behind.contains(one.partition)) {
                try {
                    adopt(one, logic.onTick(one.unit, one.state, now));
                    failingTimers.remove(one.unit.id());
                } catch (RuntimeException e) {
                    if (failingTimers.put(one.unit.id(), e.toString()) == null) {
                        LOG.errorf(e, "The timers of %s have failed", one.unit.id());
                    }
                }
            }
        }
    }

    private void adopt(HeldUnit<S> one, Transition<S> transition) {
        queue(one, transition);
        one.state = transition.state();
        one.restsUntilMillis = logic.restsUntil(one.unit, one.state).toEpochMilli();
    }

    private void queue(HeldUnit<S> one, Transition<S> transition) {
        if (mustStore(transition)) {
            one.outputs.addAll(Receipt.Output.of(transition.outputs()));
            changed.add(one);
        }
    }

    private static boolean mustStore(Transition<?> transition) {
        return transition.store() || !transition.outputs().isEmpty();
    }

    void storeAgain(String id) {
        HeldUnit<S> one = held.get(id);
        if (one != null) {
            changed.add(one);
        }
    }

    void addDeadLetter(DeadLetter letter) {
        batch.addDeadLetter(letter);
    }

    /** Hands over all that has to be stored and sent since the last call. */
    Batch drain() {
        Batch full = batch;
        for (HeldUnit<S> one : changed) {
            R state = logic.store(one.unit, one.state, reading.time());
            full.addState(stateTopic, one.partition, state, new Receipt(epoch, one.applied, one.outputs, reading));
            one.outputs.clear();
        }
        changed.clear();
        batch = new Batch();
        return full;
    }

    @Nullable
    HeldUnit<S> find(String id) {
        return held.get(id);
    }

    /** Whether the unit is in the fleet, and is this replica's. */
    boolean holds(String id) {
        HeldUnit<S> one = held.get(id);
        return one != null && one.inFleet;
    }

    int partitionOf(String id) {
        return Kafka.partitionOf(id, partitionCount);
    }

    long epoch() {
        return epoch;
    }

    List<S> states() {
        return held.values().stream()
                .filter(one -> one.inFleet)
                .map(one -> one.state)
                .toList();
    }

    List<String> problems() {
        return failingTimers.entrySet().stream()
                .limit(3)
                .map(failure -> "The timers of " + failure.getKey() + " fail: " + failure.getValue())
                .toList();
    }
}
