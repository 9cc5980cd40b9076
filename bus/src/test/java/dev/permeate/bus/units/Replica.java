package dev.permeate.bus.units;

import dev.permeate.bus.clock.FakeHost;
import dev.permeate.bus.kafka.Lease;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.Transition;
import dev.permeate.contracts.message.UnitMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** One session on Kafka's mock clients, with one partition and the unit {@code a}. Its logic counts commands. */
final class Replica {
    static final TopicPartition STATES = new TopicPartition(Topic.OPERATIONS.name(), 0);
    static final TopicPartition COMMANDS = new TopicPartition(Topic.COMMANDS.name(), 0);

    /** Keeps the count in the operation's mode, and gives it as the reason of each reply. */
    static class Counter implements UnitLogic<Integer, Operation> {
        @Override
        public Integer restore(Unit unit, Operation stored, Instant now) {
            return stored == null ? 0 : stored.mode();
        }

        @Override
        public Transition<Integer> onMessage(Unit unit, Integer count, Topic<?> topic, UnitMessage in, Instant now) {
            return new Transition<>(count + 1, true, List.of(reply(String.valueOf(count + 1))));
        }

        @Override
        public Transition<Integer> onTick(Unit unit, Integer count, Instant now) {
            return Transition.quiet(count);
        }

        @Override
        public Operation store(Unit unit, Integer count, Instant now) {
            return operation(1, unit.id(), count);
        }
    }

    final MockProducer<String, byte[]> producer =
            new MockProducer<>(true, null, new StringSerializer(), new ByteArraySerializer());
    final StateRestorer<Integer, Operation> restorer;
    final UnitSession<Integer> session;
    long nanos;
    boolean commitsFail;

    /** The offset of the state topic that the last holder committed. */
    long statesCommitted;

    private final List<ConsumerRecord<String, byte[]>> stored = new ArrayList<>();
    private final MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest") {
        @Override
        public synchronized void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets, Duration timeout) {
            if (commitsFail) {
                throw new RebalanceInProgressException();
            }
            committed = Map.copyOf(offsets);
        }

        @Override
        public synchronized Map<TopicPartition, OffsetAndMetadata> committed(Set<TopicPartition> partitions) {
            return Map.of(STATES, new OffsetAndMetadata(statesCommitted));
        }
    };
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();

    Replica(Path folder, Counter logic) throws IOException {
        FakeHost host = new FakeHost();
        FleetSource fleet =
                new FleetSource(Files.writeString(folder.resolve("fleet.yaml"), "units: [{id: a, host: a.example}]\n"));
        Publisher publisher = new Publisher(null, "test", host.clock);
        var plan = new UnitProcessor.Plan<>(
                "group", Topic.OPERATIONS, List.of(Topic.COMMANDS, Topic.ALARMS), Duration.ZERO);
        restorer = new StateRestorer<>(Topic.OPERATIONS, logic, publisher, () -> nanos);
        var units = new HeldUnits<>(Topic.OPERATIONS, logic, restorer, 1, fleet, host.clock);
        var clients = new UnitSession.Clients(consumer, this::stateReader, producer, publisher);
        session = new UnitSession<>(plan, clients, units, fleet, new Lease(() -> nanos)).subscribe();
    }

    static Operation operation(int version, String unit, Integer count) {
        return new Operation(
                version, unit, FakeHost.START, count, null, null, null, List.of(), List.of(), false, false, null);
    }

    static CommandReply reply(String reason) {
        return new CommandReply(1, "id", "a", FakeHost.START, null, reason, null, null, null);
    }

    static Receipt receipt(long epoch, long commandsApplied, Message... outputs) {
        return new Receipt(epoch, Map.of(COMMANDS.topic(), commandsApplied), Receipt.Output.of(List.of(outputs)), null);
    }

    /** Adds a record to what the state topic holds before this replica joins. */
    Replica finds(String key, byte[] value, Receipt receipt) {
        stored.add(stateRecord(stored.size(), key, value, receipt));
        return this;
    }

    Replica finds(int count, Receipt receipt) {
        return finds("a", Json.write(operation(1, "a", count)), receipt);
    }

    /** The commands topic then has ten records, of which none has been committed. */
    Replica joins(TopicPartition... more) {
        consumer.updateBeginningOffsets(Map.of(STATES, 0L, COMMANDS, 0L));
        List.of(more).forEach(partition -> consumer.updateBeginningOffsets(Map.of(partition, 0L)));
        List.of(more).forEach(partition -> consumer.updateEndOffsets(Map.of(partition, 0L)));
        consumer.updateEndOffsets(Map.of(STATES, (long) stored.size(), COMMANDS, 10L));
        consumer.rebalance(
                Stream.concat(Stream.of(STATES, COMMANDS), Stream.of(more)).toList());
        session.poll();
        return this;
    }

    void getsCommand(long offset) {
        Command stop = new Command(1, "id", "a", FakeHost.START, FakeHost.START, "skipper", Command.STOP, null);
        consumer.addRecord(new ConsumerRecord<>(COMMANDS.topic(), 0, offset, "a", Json.write(stop)));
        session.poll();
    }

    void seesState(byte[] value, Receipt receipt) {
        consumer.addRecord(stateRecord(consumer.position(STATES), "a", value, receipt));
        session.poll();
    }

    long commandsCommitted() {
        return committed.get(COMMANDS).offset();
    }

    Set<TopicPartition> partitionsCommitted() {
        return committed.keySet();
    }

    Set<TopicPartition> paused() {
        return consumer.paused();
    }

    long commandsPosition() {
        return consumer.position(COMMANDS);
    }

    List<String> topicsSentTo() {
        return producer.history().stream().map(ProducerRecord::topic).toList();
    }

    <T extends Message> List<T> sent(Topic<T> topic) {
        return producer.history().stream()
                .filter(record -> record.topic().equals(topic.name()))
                .map(record -> new StoredFormat<>(topic.type(), 1).read(record.value()))
                .toList();
    }

    List<String> replies() {
        return sent(Topic.COMMAND_REPLIES).stream().map(CommandReply::reason).toList();
    }

    /** That of the first record that it sent. */
    Receipt firstReceipt() {
        ConsumerRecord<String, byte[]> record = stateRecord(0, "a", null, null);
        producer.history().get(0).headers().forEach(record.headers()::add);
        return Receipt.of(record);
    }

    private static ConsumerRecord<String, byte[]> stateRecord(long offset, String key, byte[] value, Receipt receipt) {
        var record = new ConsumerRecord<>(STATES.topic(), 0, offset, key, value);
        if (receipt != null) {
            receipt.headers().forEach(record.headers()::add);
        }
        return record;
    }

    private MockConsumer<String, byte[]> stateReader() {
        MockConsumer<String, byte[]> reader = new MockConsumer<>("earliest");
        reader.updateBeginningOffsets(Map.of(STATES, 0L));
        reader.schedulePollTask(() -> stored.forEach(reader::addRecord));
        return reader;
    }
}
