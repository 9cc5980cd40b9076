package dev.permeate.bus.units;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The states of the units that a replica holds, and what their transitions have yet to store and send. */
final class HeldUnits<S, R extends UnitMessage> {
    private static final Logger LOG = Logger.getLogger(HeldUnits.class);

    private final class Held {
        final int partition;
        final Map<String, Long> applied;
        final List<Receipt.Output> outputs = new ArrayList<>();
        Unit unit;
        S state;
        boolean inFleet = true;
        long restsUntilMillis;

        Held(Unit unit, S state, Map<String, Long> applied) {
            this.partition = Kafka.partitionOf(unit.id(), partitionCount);
            this.unit = unit;
            this.state = state;
            this.applied = new HashMap<>(applied);
        }
    }

    private final UnitProcessor.Plan<R> plan;
    private final UnitLogic<S, R> logic;
    private final int partitionCount;
    private final Publisher publisher;
    private final FleetSource fleet;
    private final Clock clock;
    private final Map<String, Topic<? extends UnitMessage>> inputs = new HashMap<>();

    private final Map<String, Held> held = new HashMap<>();
    private final Map<String, StateReader.Stored<R>> stored = new HashMap<>();
    private final Set<Held> changed = new LinkedHashSet<>();
    private final List<ProducerRecord<String, byte[]>> deadLetters = new ArrayList<>();
    private final Map<String, String> failing = new TreeMap<>();
    private Set<Integer> partitions = Set.of();
    private @Nullable Fleet followed;
    private long epoch;

    HeldUnits(
            UnitProcessor.Plan<R> plan,
            UnitLogic<S, R> logic,
            int partitionCount,
            Publisher publisher,
            FleetSource fleet,
            Clock clock) {
        this.plan = plan;
        this.logic = logic;
        this.partitionCount = partitionCount;
        this.publisher = publisher;
        this.fleet = fleet;
        this.clock = clock;
        plan.inputs().forEach(topic -> inputs.put(topic.name(), topic));
    }

    void take(Set<Integer> gained, StateReader.Found<R> found) {
        partitions = gained;
        epoch = Math.max(found.lastEpoch() + 1, clock.millis());
        stored.putAll(found.units());
        followFleet();
    }

    void drop() {
        partitions = Set.of();
        followed = null;
        held.clear();
        stored.clear();
        changed.clear();
        failing.clear();
    }

    /** A unit that leaves the fleet file keeps its state, since a slip in editing must not lose acknowledgements. */
    @SuppressWarnings("ReferenceEquality") // A reload makes a new Fleet, and comparing thousands of units is slow.
    void followFleet() {
        Fleet current = fleet.current();
        if (current == followed || partitions.isEmpty()) {
            return;
        }
        followed = current;
        held.forEach((id, one) -> one.inFleet = current.units().containsKey(id));
        failing.keySet().retainAll(current.units().keySet());
        for (Unit unit : current.units().values()) {
            Held known = held.get(unit.id());
            if (known != null) {
                known.unit = unit;
                known.restsUntilMillis = 0;
            } else if (partitions.contains(Kafka.partitionOf(unit.id(), partitionCount))) {
                restore(unit, stored.remove(unit.id()));
            }
        }
    }

    private void restore(Unit unit, StateReader.@Nullable Stored<R> found) {
        if (found != null) {
            try {
                Held restored = new Held(unit, logic.restore(unit, found.state(), clock.instant()), found.applied());
                held.put(unit.id(), restored);
                if (found.overwritten()) {
                    changed.add(restored);
                }
                return;
            } catch (RuntimeException e) {
                LOG.errorf(e, "The stored state of %s cannot be used, so it starts afresh", unit.id());
            }
        }
        held.put(unit.id(), new Held(unit, logic.restore(unit, null, clock.instant()), Map.of()));
    }

    void apply(ConsumerRecord<String, byte[]> record) {
        Topic<? extends UnitMessage> topic = inputs.get(record.topic());
        if (topic == null) {
            defend(record);
            return;
        }
        try {
            UnitMessage message = topic.read(record.value());
            Held one = holder(message, record);
            if (one != null && record.offset() >= one.applied.getOrDefault(record.topic(), 0L)) {
                adopt(one, logic.onMessage(one.unit, one.state, topic, message, clock.instant()));
                one.applied.put(record.topic(), record.offset() + 1);
            }
        } catch (UnreadableMessageException e) {
            reject(record, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            LOG.error("A record could not be processed", e);
            reject(record, e.toString());
        }
    }

    /** Null for news of a unit that is not in the fleet; only a request for one is worth a dead letter. */
    private @Nullable Held holder(UnitMessage message, ConsumerRecord<String, byte[]> record)
            throws UnreadableMessageException {
        boolean request = message instanceof Command || message instanceof AlarmAction;
        if (request && fleet.current().unit(message.unit()).isEmpty()) {
            // The gateway may have read an edit of the file a moment before this service.
            fleet.refresh();
            followFleet();
        }
        Held one = held.get(message.unit());
        int partition = one != null ? one.partition : Kafka.partitionOf(message.unit(), partitionCount);
        if (partition != record.partition()) {
            throw new UnreadableMessageException("records of '" + message.unit() + "' belong in partition " + partition
                    + ": key them by unit, with the murmur2 partitioner");
        }
        if (one != null && one.inFleet) {
            return one;
        }
        if (request) {
            throw new UnreadableMessageException("the fleet file has no unit '" + message.unit() + "'");
        }
        return null;
    }

    /** Writes a unit's state again over one that is not ours, so that readers and compaction end on the true one. */
    private void defend(ConsumerRecord<String, byte[]> record) {
        long writer = Receipt.of(record).epoch();
        if (writer == epoch) {
            return;
        }
        try {
            plan.state().read(record.value());
            if (writer > epoch) {
                throw new KafkaException("another replica has taken over " + record.key());
            }
        } catch (UnreadableMessageException e) {
            reject(record, String.valueOf(e.getMessage()));
        }
        Held one = held.get(record.key());
        if (one != null) {
            changed.add(one);
        }
    }

    void tick(Set<Integer> behind) {
        Instant now = clock.instant();
        long millis = now.toEpochMilli();
        for (Held one : held.values()) {
            if (millis >= one.restsUntilMillis && one.inFleet && !behind.contains(one.partition)) {
                try {
                    adopt(one, logic.onTick(one.unit, one.state, now));
                    failing.remove(one.unit.id());
                } catch (RuntimeException e) {
                    if (failing.put(one.unit.id(), e.toString()) == null) {
                        LOG.errorf(e, "The timers of %s have failed", one.unit.id());
                    }
                }
            }
        }
    }

    private void adopt(Held one, Transition<S> transition) {
        if (transition.store() || !transition.outputs().isEmpty()) {
            one.outputs.addAll(
                    transition.outputs().stream().map(Receipt.Output::of).toList());
            changed.add(one);
        }
        one.state = transition.state();
        one.restsUntilMillis = logic.restsUntil(one.unit, one.state).toEpochMilli();
    }

    private void reject(ConsumerRecord<String, byte[]> record, String reason) {
        deadLetters.add(Publisher.record(publisher.deadLetter(record, reason)));
    }

    Batch drain() {
        List<ProducerRecord<String, byte[]>> states = new ArrayList<>();
        List<ProducerRecord<String, byte[]>> outputs = new ArrayList<>();
        for (Held one : changed) {
            byte[] state = Json.write(logic.store(one.unit, one.state, clock.instant()));
            states.add(new ProducerRecord<>(
                    plan.state().name(),
                    one.partition,
                    one.unit.id(),
                    state,
                    new Receipt(epoch, one.applied, one.outputs).headers()));
            one.outputs.forEach(output -> outputs.add(output.record()));
            one.outputs.clear();
        }
        outputs.addAll(deadLetters);
        changed.clear();
        deadLetters.clear();
        return new Batch(states, outputs);
    }

    List<S> states() {
        return held.values().stream()
                .filter(one -> one.inFleet)
                .map(one -> one.state)
                .toList();
    }

    List<String> problems() {
        return failing.entrySet().stream()
                .limit(3)
                .map(failure -> "The timers of " + failure.getKey() + " fail: " + failure.getValue())
                .toList();
    }
}
