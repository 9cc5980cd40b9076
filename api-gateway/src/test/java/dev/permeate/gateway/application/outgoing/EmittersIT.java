package dev.permeate.gateway.application.outgoing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.CommandChange;
import dev.permeate.contracts.message.Topic;
import dev.permeate.gateway.application.request.ServiceRequests;
import dev.permeate.gateway.routes.RouteFixture;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.mutiny.Uni;
import io.smallrye.reactive.messaging.kafka.KafkaConnector;
import io.smallrye.reactive.messaging.kafka.KafkaProducer;
import jakarta.inject.Inject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.reactive.messaging.spi.Connector;
import org.junit.jupiter.api.Test;

/** What the gateway relies on when it sends, on the real connector and a real broker. */
@QuarkusTest
class EmittersIT extends RouteFixture {
    /** No service of these tests reads it. */
    private static final String UNREAD = Topic.BACKFILL.name();

    @Inject
    Emitters emitters;

    @Inject
    ServiceRequests requests;

    @Inject
    Kafka kafka;

    @Inject
    Config config;

    @Inject
    @Connector(KafkaConnector.CONNECTOR_NAME)
    KafkaConnector connector;

    @Test
    void messagesKeepTheirOrderAndGoToTheirUnitsPartition() {
        List<CompletableFuture<RecordMetadata>> sending =
                IntStream.range(0, 50).mapToObj(n -> emitters.send(event())).toList();
        List<RecordMetadata> stored =
                sending.stream().map(CompletableFuture::join).toList();

        assertThat(stored).extracting(RecordMetadata::offset).isSorted().doesNotHaveDuplicates();
        assertThat(stored)
                .extracting(RecordMetadata::partition)
                .containsOnly(Kafka.partitionOf(OWN, kafka.partitions().orElseThrow()));
    }

    @Test
    void theProducersHaveTheSharedSettingsAndNoneOfTheConnectors() {
        assertThat(producers(Topic.COMMANDS)).isNotEmpty().allSatisfy(producer -> {
            Map<String, Object> settings = Map.copyOf(producer.configuration());
            assertThat(settings)
                    .containsAllEntriesOf(Map.of("acks", "all", "enable.idempotence", "true", "linger.ms", "0"))
                    .doesNotContainKeys("retries", "group.id");
        });
    }

    @Test
    void aStopGoesOutWhileTheJournalIsStuckAndFull() {
        CompletableFuture<Void> released = new CompletableFuture<>();
        producers(Topic.EVENTS)
                .forEach(producer -> producer.runOnSendingThread(client -> {
                            released.join();
                        })
                        .subscribeAsCompletionStage());
        try {
            CompletableFuture<RecordMetadata> first = emitters.send(event());
            // Closing the stuck producer afterwards drops these, which is quicker than storing them.
            CompletableFuture<RecordMetadata> refused = Stream.generate(() -> emitters.send(event()))
                    .limit(2L * OutgoingChannel.MAX_WAITING)
                    .reduce(first, (earlier, later) -> later);
            assertThatThrownBy(() -> refused.getNow(null)).hasCauseInstanceOf(NotSentException.class);

            stopReachesTheOrchestrator();
            assertThat(first).isNotDone();
        } finally {
            producers(Topic.EVENTS).forEach(producer -> producer.unwrap().close());
            released.complete(null);
        }
        await().ignoreExceptions().until(() -> emitters.send(event()).join().hasOffset());
    }

    @Test
    void aStopGoesOutThoughTooManyOtherCommandsAreWaitingForAnAnswer() {
        Instant now = Instant.now();
        List<CompletableFuture<CommandReply>> waiting = IntStream.rangeClosed(0, 10_000)
                .mapToObj(n -> new Command(1, "c" + n, "unanswered", now, now.plus(LIMIT), "skipper", "start", null))
                .map(start -> requests.ask(start, Duration.ZERO).subscribeAsCompletionStage())
                .toList();
        try {
            assertThat(waiting.get(10_000))
                    .failsWithin(LIMIT)
                    .withThrowableThat()
                    .withMessageContaining("too many requests");

            stopReachesTheOrchestrator();
        } finally {
            waiting.forEach(reply -> reply.cancel(false));
        }
        Command skip = new Command(1, "skip", OWN, now, now.plus(LIMIT), "skipper", "skip", null);
        assertThat(requests.ask(skip, Duration.ZERO).subscribeAsCompletionStage())
                .succeedsWithin(LIMIT);
    }

    @Test
    void recordsWaitUntilTheTopicsExist() {
        CompletableFuture<Boolean> topicsExist = new CompletableFuture<>();
        OutgoingChannel channel = open(topicsExist);
        CompletableFuture<RecordMetadata> waiting = channel.send(record(UNREAD));
        emitters.send(event()).join();
        assertThat(waiting).isNotDone();

        topicsExist.complete(true);

        assertThat(waiting).succeedsWithin(LIMIT);
        channel.close();
    }

    /** The connector would by default try again for two minutes. */
    @Test
    void aRecordThatTheProducerDidNotTakeIsNotSentLaterAndStopsNothing() {
        OutgoingChannel channel = open(CompletableFuture.completedFuture(true));

        assertThat(channel.send(record("no-such-topic")))
                .failsWithin(LIMIT)
                .withThrowableThat()
                .withCauseInstanceOf(NotSentException.class);

        assertThat(channel.broken()).isFalse();
        assertThat(channel.send(record(UNREAD))).succeedsWithin(LIMIT);
        channel.close();
    }

    /** The producer takes a record with no key, and the broker refuses it for a compacted topic. */
    @Test
    void aFailureAfterTheProducerTookTheRecordIsNotCalledNotSent() {
        OutgoingChannel channel = open(CompletableFuture.completedFuture(true));

        assertThat(channel.send(new ProducerRecord<>(Topic.OPERATIONS.name(), new byte[1])))
                .failsWithin(LIMIT)
                .withThrowableThat()
                .havingCause()
                .isNotInstanceOf(NotSentException.class);
        channel.close();
    }

    @Test
    void aProducerThatRefusesEverythingIsReplaced() {
        producers(Topic.COMMANDS).forEach(producer -> producer.unwrap().close());

        assertThat(expect(503, given().body(Map.of("name", "stop")).post("/api/v2/units/" + OWN + "/commands"))
                        .get("code")
                        .asText())
                .isEqualTo("not_sent");

        await().untilAsserted(this::stopReachesTheOrchestrator);
    }

    @Test
    void theProducersAreMadeAnewWhenTheClockIsSetBack() {
        Set<String> before = connector.getProducerChannels();
        List<KafkaProducer<String, byte[]>> old = producers(Topic.COMMANDS);

        kafka.outdateClients();

        await().until(() -> connector.getProducerChannels().size() == before.size() + 2);
        stopReachesTheOrchestrator();
        assertThat(old)
                .allSatisfy(
                        producer -> assertThatThrownBy(() -> producer.unwrap().send(record(UNREAD)))
                                .hasMessageContaining("closed"));
    }

    private void stopReachesTheOrchestrator() {
        assertThat(expect(409, given().body(Map.of("name", "stop")).post("/api/v2/units/" + OWN + "/commands"))
                        .get("code")
                        .asText())
                .isEqualTo("wrong_state");
    }

    /** Those that have been replaced are among them. */
    private List<KafkaProducer<String, byte[]>> producers(Topic<?> topic) {
        List<KafkaProducer<String, byte[]>> producers = connector.getProducerChannels().stream()
                .filter(channel -> channel.startsWith(topic.name()))
                .map(connector::<String, byte[]>getProducer)
                .toList();
        await().until(() -> producers.stream().allMatch(producer -> producer.unwrap() != null));
        return producers;
    }

    private OutgoingChannel open(CompletableFuture<Boolean> topicsExist) {
        return new OutgoingChannel(connector, config, UNREAD, Uni.createFrom().completionStage(topicsExist));
    }

    private static ProducerRecord<String, byte[]> record(String topic) {
        return new ProducerRecord<>(topic, OWN, new byte[1]);
    }

    private static Event event() {
        CommandChange change = new CommandChange("id", "start", CommandChange.Outcome.REFUSED, "No");
        return Event.of("id", OWN, Instant.now(), "skipper", "Refused", change);
    }
}
