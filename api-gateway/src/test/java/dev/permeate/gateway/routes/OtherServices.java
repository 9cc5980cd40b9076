package dev.permeate.gateway.routes;

import static org.awaitility.Awaitility.await;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Tail;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.AlarmReply;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.NotificationChange;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Plays the other services at the Kafka boundary. It scans three units, refuses their commands and alarm actions, and
 * answers a test of the notification targets. For the unit {@link RouteFixture#FED}, the test does all that itself.
 */
public final class OtherServices implements AutoCloseable {
    static final int PARTITIONS = 2;

    private static final List<String> SCANNED = List.of(RouteFixture.OWN, RouteFixture.OTHER, RouteFixture.TANK);

    private final Queue<Message> heard = new ConcurrentLinkedQueue<>();
    private final Kafka kafka;
    private final Publisher publisher;
    private final Tail tail;
    private final Worker poller;

    OtherServices(String broker) {
        kafka = new Kafka(Map.of("bootstrap.servers", broker), "route-tests", PARTITIONS, null);
        publisher = new Publisher(kafka, "route-tests", Clock.systemUTC());
        tail = new Tail("other-services", kafka, publisher)
                .fromStart(Topic.COMMANDS, this::answer)
                .fromStart(Topic.ALARM_ACTIONS, this::answer)
                .fromStart(Topic.EVENTS, this::answer)
                .fromStart(Topic.INPUTS, heard::add)
                .fromStart(Topic.DEAD_LETTERS, heard::add)
                .start();
        poller = new Worker("poller", this::scan).start();
    }

    void send(Message message) {
        publisher.send(message).join();
    }

    void sendRaw(Topic<?> topic, String key, byte[] value) {
        publisher.send(new ProducerRecord<>(topic.name(), key, value)).join();
    }

    /** The first message of this test that matches, whether it has come already or is yet to. */
    public <T extends Message> T awaitMessage(Topic<T> topic, Predicate<T> condition) {
        return await().until(() -> heard(topic).filter(condition).findFirst(), Optional::isPresent)
                .orElseThrow();
    }

    /** What the gateway has sent during this test, as far as it has been read. */
    public <T extends Message> Stream<T> heard(Topic<T> topic) {
        return heard.stream().filter(topic.type()::isInstance).map(topic.type()::cast);
    }

    void forget() {
        heard.clear();
    }

    /** How many commands, alarm actions and PLC requests the broker holds. Nothing else can reach a PLC. */
    long requests() {
        List<TopicPartition> partitions = Stream.of(Topic.COMMANDS, Topic.ALARM_ACTIONS, Topic.PLC_REQUESTS)
                .flatMap(topic -> IntStream.range(0, PARTITIONS).mapToObj(n -> new TopicPartition(topic.name(), n)))
                .toList();
        try (var consumer = kafka.consumer(Map.of())) {
            consumer.assign(partitions);
            return consumer.endOffsets(partitions).values().stream()
                    .mapToLong(Long::longValue)
                    .sum();
        }
    }

    private void scan(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            SCANNED.forEach(unit ->
                    publisher.post(new Snapshot(1, unit, Instant.now(), Link.UP, Map.of(), Map.of(), Map.of(), null)));
            Thread.sleep(250);
        }
    }

    private void answer(Command command) {
        heard.add(command);
        if (SCANNED.contains(command.unit())) {
            CommandReply.Refusal refusal = CommandReply.Refusal.WRONG_STATE;
            publisher.post(new CommandReply(
                    1, command.id(), command.unit(), Instant.now(), refusal, "In standby", null, null, null));
        }
    }

    private void answer(AlarmAction action) {
        publisher.post(new AlarmReply(1, action.id(), action.unit(), Instant.now(), "Bad_InvalidState", null, null));
    }

    private void answer(Event event) {
        heard.add(event);
        if (event.details().path("outcome").asText().equals(NotificationChange.Outcome.TEST_REQUESTED.text())) {
            NotificationChange tested =
                    new NotificationChange(NotificationChange.Outcome.TESTED, event.id(), List.of());
            publisher.post(Event.of(event.id() + ":tested", "", Instant.now(), event.user(), "Tested", tested));
        }
    }

    @Override
    public void close() {
        poller.close();
        tail.close();
        publisher.close();
    }
}
