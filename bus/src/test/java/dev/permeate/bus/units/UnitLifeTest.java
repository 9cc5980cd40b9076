package dev.permeate.bus.units;

import static dev.permeate.bus.clock.FakeHost.START;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.bus.clock.FakeHost;
import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a unit's logic is told when the clock steps, and when the unit leaves the fleet. */
class UnitLifeTest {
    private static final Duration BACK = Duration.ofMinutes(-10);

    private final FakeHost host = new FakeHost();
    private Path file;
    private FleetSource fleet;
    private HeldUnits<Operation, Operation> units;

    /** It remembers one time, and says farewell once. */
    private static final class Remembering implements UnitLogic<Operation, Operation> {
        @Override
        public Operation restore(Unit unit, Operation stored, Instant now) {
            return stored == null ? state(unit.id(), now, false) : stored;
        }

        @Override
        public Transition<Operation> onMessage(
                Unit unit, Operation state, Topic<?> topic, UnitMessage in, Instant now) {
            return in instanceof Snapshot scan
                    ? Transition.quiet(state(unit.id(), scan.time(), false))
                    : Transition.quiet(state);
        }

        @Override
        public Transition<Operation> onTick(Unit unit, Operation state, Instant now) {
            return Transition.quiet(state);
        }

        @Override
        public Operation onClockStep(Unit unit, Operation state, Duration step, Instant now) {
            return state(unit.id(), state.time().plus(step), state.commandFailed());
        }

        @Override
        public Transition<Operation> onRemoved(Operation stored, Instant now) {
            Event farewell = Event.of("id", stored.unit(), now, "", "", new EventDetails.LinkChange(Link.DOWN, null));
            return stored.commandFailed()
                    ? Transition.quiet(stored)
                    : new Transition<>(state(stored.unit(), stored.time(), true), true, List.of(farewell));
        }

        @Override
        public Operation store(Unit unit, Operation state, Instant now) {
            return state;
        }
    }

    private static Operation state(String unit, Instant time, boolean gone) {
        return new Operation(1, unit, time, null, null, null, null, List.of(), List.of(), false, gone, null);
    }

    @BeforeEach
    void makeAFleet(@TempDir Path folder) throws IOException {
        file = Files.writeString(folder.resolve("fleet.yaml"), "units: [{id: a, host: a.example}]\n");
        fleet = new FleetSource(file);
        Remembering logic = new Remembering();
        var restorer = new StateRestorer<>(Topic.OPERATIONS, logic, null, System::nanoTime);
        units = new HeldUnits<>(Topic.OPERATIONS, logic, restorer, 1, fleet, host.clock);
    }

    private void take(Operation stored, SharedClock.Reading clock) {
        var record = new ConsumerRecord<>(Topic.OPERATIONS.name(), 0, 0, stored.unit(), Json.write(stored));
        var found = new StoredUnit(record, new Receipt(0, Map.of(), List.of(), clock), false, false);
        units.take(Set.of(0), Map.of(stored.unit(), found));
    }

    private record Sent(List<ProducerRecord<String, byte[]>> states, List<ProducerRecord<String, byte[]>> outputs) {}

    private Sent send() {
        var producer = new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
        units.drain().send(producer);
        var isState = producer.history().stream()
                .collect(Collectors.partitioningBy(record -> record.topic().equals(Topic.OPERATIONS.name())));
        return new Sent(isState.get(true), isState.get(false));
    }

    private void rename(String id) throws IOException {
        Files.writeString(file, "units: [{id: " + id + ", host: a.example}]\n");
        fleet.refresh();
        units.followFleet();
    }

    @Test
    void aNewUnitIsGivenTheScanThatCameBeforeThisServiceKnewOfIt() throws IOException {
        take(state("a", START, false), host.clock.read());
        var plan = new UnitProcessor.Plan<>("group", Topic.OPERATIONS, List.of(Topic.SNAPSHOTS), Duration.ZERO);
        var router = new InputRouter<>(plan, units, fleet, null);
        Snapshot scan = new Snapshot(1, "b", START.minusSeconds(1), Link.UP, Map.of(), Map.of(), Map.of(), null);
        router.route(new ConsumerRecord<>(Topic.SNAPSHOTS.name(), 0, 0, "b", Json.write(scan)));

        Files.writeString(file, "units: [{id: b, host: b.example, scan: 1h}]\n");
        fleet.refresh();
        router.followFleet();

        assertThat(units.states()).containsExactly(state("b", scan.time(), false));
    }

    @Test
    void aStepMovesEveryStateOnceAndStoresIt() {
        take(state("a", START, false), host.clock.read());
        host.setBoth(BACK);
        host.heartbeat();

        units.tick(Set.of());
        units.tick(Set.of());

        assertThat(units.states()).containsExactly(state("a", START.plus(BACK), false));
        assertThat(send().states()).hasSize(1);
    }

    @Test
    void aStateThatWasStoredBeforeAStepIsMovedAsItIsRestored() {
        SharedClock.Reading then = host.clock.read();
        host.setBoth(BACK.negated());
        host.heartbeat();

        take(state("a", START, false), then);
        units.tick(Set.of());

        assertThat(units.states()).containsExactly(state("a", START.minus(BACK), false));
    }

    @Test
    void aUnitThatLeavesHasItsLastWordAndKeepsItsState() throws IOException {
        take(state("a", START, false), null);

        rename("other");
        assertThat(send().outputs())
                .singleElement()
                .matches(record -> record.key().equals("a"));

        rename("a");
        assertThat(units.states()).containsExactly(state("a", START, true));
    }

    @Test
    void soDoesOneThatLeftWhileNoReplicaRan() throws IOException {
        take(state("gone", START, false), null);

        Sent batch = send();
        assertThat(batch.states())
                .singleElement()
                .matches(record -> record.key().equals("gone"));
        assertThat(batch.outputs()).hasSize(1);
        assertThat(units.drain().isEmpty()).isTrue();

        rename("gone");
        assertThat(units.states()).containsExactly(state("gone", START, true));
    }
}
