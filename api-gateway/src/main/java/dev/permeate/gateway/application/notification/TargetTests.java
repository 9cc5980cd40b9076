package dev.permeate.gateway.application.notification;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.NotificationChange;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Has the alarm service, which alone holds the targets' secrets, test them. Request and answer are both events of the
 * journal, so every test is journalled. The gateway reads the journal only while it waits for an answer.
 */
@Singleton
final class TargetTests {
    private static final Logger LOG = Logger.getLogger(TargetTests.class);
    private static final Duration POLL = Duration.ofMillis(500);
    private static final Duration PATIENCE = NotificationChange.TEST_BEGINS_WITHIN
            .plus(NotificationChange.TEST_TIMEOUT)
            .plusSeconds(2);

    private final Kafka kafka;
    private final Publisher publisher;
    private final Clock clock;

    TargetTests(Kafka kafka, Publisher publisher, Clock clock) {
        this.kafka = kafka;
        this.publisher = publisher;
        this.clock = clock;
    }

    /** Blocks until the targets have answered. It fails with a {@link RefusedException}. */
    NotificationChange run(String user) {
        if (!publisher.reachable()) {
            throw notSent();
        }
        String id = "test:" + UUID.randomUUID();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        Event request = Event.of(
                id,
                "",
                clock.instant(),
                user,
                user + " asked for a test of the notification targets",
                new NotificationChange(NotificationChange.Outcome.TEST_REQUESTED, id, List.of()));
        try {
            RecordMetadata written = publisher.send(request).get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            return awaitAnswer(id, written, deadline).orElseThrow(TargetTests::unanswered);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof NotSentException ? notSent() : unanswered();
        } catch (TimeoutException | KafkaException e) {
            LOG.warnf("The answer to a test of the notification targets could not be read: %s", e);
            throw unanswered();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unanswered();
        }
    }

    /** The answer has the request's key, and so follows it in its partition. */
    private Optional<NotificationChange> awaitAnswer(String id, RecordMetadata request, long deadline) {
        TopicPartition partition = new TopicPartition(request.topic(), request.partition());
        KafkaConsumer<String, byte[]> consumer = kafka.consumer(Map.of());
        try {
            consumer.assign(List.of(partition));
            consumer.seek(partition, request.offset());
            Optional<NotificationChange> answer = Optional.empty();
            while (answer.isEmpty() && System.nanoTime() - deadline < 0) {
                answer = consumer.poll(POLL).records(partition).stream()
                        .flatMap(record -> answerTo(id, record).stream())
                        .findFirst();
            }
            return answer;
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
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
