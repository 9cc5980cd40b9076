package dev.permeate.gateway.application.notification;

import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.NotificationChange;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.gateway.application.outgoing.Emitters;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Has the alarm service, which alone holds the targets' secrets, test them. Request and answer are both events of the
 * journal, so every test is journalled. The gateway reads the journal only while it waits for an answer.
 */
@Singleton
final class TargetTests {
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration PATIENCE = NotificationChange.TEST_BEGINS_WITHIN
            .plus(NotificationChange.TEST_TIMEOUT)
            .plusSeconds(2);

    private final Kafka kafka;
    private final Emitters emitters;
    private final Clock clock;

    TargetTests(Kafka kafka, Emitters emitters, Clock clock) {
        this.kafka = kafka;
        this.emitters = emitters;
        this.clock = clock;
    }

    /** Completes once the targets have answered. It fails with a {@link RefusedException}. */
    Uni<NotificationChange> run(String user) {
        if (!emitters.reachable()) {
            return Uni.createFrom().failure(notSent());
        }
        String id = "test:" + UUID.randomUUID();
        Event request = Event.of(
                id,
                "",
                clock.instant(),
                user,
                user + " asked for a test of the notification targets",
                new NotificationChange(NotificationChange.Outcome.TEST_REQUESTED, id, List.of()));
        return Uni.createFrom()
                .completionStage(emitters.send(request))
                .chain(written -> awaitAnswer(id, written))
                .ifNoItem()
                .after(PATIENCE)
                .fail()
                .onFailure()
                .transform(failure -> failure instanceof NotSentException ? notSent() : unanswered());
    }

    /** The answer has the request's key, and so follows it in its partition. */
    private Uni<NotificationChange> awaitAnswer(String id, RecordMetadata request) {
        TopicPartition partition = new TopicPartition(request.topic(), request.partition());
        return Uni.createFrom().emitter(answer -> {
            ConsumerLoop loop = ConsumerLoop.inNoGroup("target-test", kafka, Map.of(), (consumer, partitions) -> {
                consumer.assign(List.of(partition));
                consumer.seek(partition, request.offset());
                return () -> consumer.poll(POLL)
                        .forEach(record -> answerTo(id, record).ifPresent(answer::complete));
            });
            loop.start();
            // Closing waits for the loop's thread to end.
            answer.onTermination(() -> Infrastructure.getDefaultWorkerPool().execute(loop::close));
        });
    }

    private static Optional<NotificationChange> answerTo(String id, ConsumerRecord<String, byte[]> record) {
        try {
            Event event = Topic.EVENTS.read(record.value());
            return event.kind() == Event.Kind.NOTIFICATION
                    ? Optional.of(event.detailsAs(NotificationChange.class))
                            .filter(change -> change.outcome() == NotificationChange.Outcome.TESTED
                                    && change.notificationId().equals(id))
                    : Optional.empty();
        } catch (UnreadableMessageException e) {
            // The history writer makes the dead letter.
            return Optional.empty();
        }
    }

    private static RefusedException notSent() {
        return new Refusal.Unavailable("not_sent", "Nothing was sent: Kafka cannot be reached").exception();
    }

    private static RefusedException unanswered() {
        return new Refusal.OutcomeUnknown(
                        "outcome_unknown",
                        "No answer came from the alarm service in time. The test will not begin any later; if it was sent, the"
                                + " journal has what the targets answered")
                .exception();
    }
}
