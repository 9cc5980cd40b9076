package dev.permeate.alarms.notification;

import dev.permeate.alarms.notification.channel.DeliveryException;
import dev.permeate.alarms.notification.channel.NotificationSender;
import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.alarms.notification.message.PlainText;
import dev.permeate.bus.kafka.ConsumerLoop;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.NotificationChange;
import dev.permeate.contracts.message.TargetAnswer;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Sends a test to every destination when the journal shows that an admin has asked, and journals the answers. It
 * bypasses the destinations' queues, so that a target with many notifications waiting is tested too.
 */
final class TargetTester implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(TargetTester.class);
    private static final String GROUP = DestinationWorker.GROUP_PREFIX + "tests";
    private static final Duration POLL = Duration.ofMillis(500);

    /** A request expires within seconds, so one that is still valid is among the partition's last few events. */
    private static final int LOOK_BACK = 1000;

    private final Publisher publisher;
    private final Supplier<List<Destination>> destinations;
    private final NotificationSender sender;
    private final Clock clock;
    private final ConsumerLoop loop;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    TargetTester(
            Kafka kafka,
            Publisher publisher,
            Supplier<List<Destination>> destinations,
            NotificationSender sender,
            Clock clock) {
        this.loop = ConsumerLoop.inGroup("notify-tests", kafka, GROUP, SoleReaderAssignor.SETTINGS, this::begin);
        this.publisher = publisher;
        this.destinations = destinations;
        this.sender = sender;
        this.clock = clock;
    }

    void start() {
        loop.start();
    }

    boolean alive() {
        return loop.alive();
    }

    @Override
    public void close() {
        loop.close();
        threads.shutdownNow();
    }

    /** Events of no unit have the empty key, so the requests are all in one partition. The others stay paused. */
    private ConsumerLoop.Session begin(Consumer<String, byte[]> consumer, int partitions) {
        TopicPartition requests = new TopicPartition(Topic.EVENTS.name(), Kafka.partitionOf("", partitions));
        consumer.subscribe(List.of(Topic.EVENTS.name()), new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
                consumer.pause(assigned);
                if (assigned.contains(requests)) {
                    readFromNearTheEnd(consumer, requests);
                }
            }

            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
                // Each request was committed as it was taken.
            }
        });
        return () -> consumer.poll(POLL).forEach(record -> take(record, consumer, requests));
    }

    private static void readFromNearTheEnd(Consumer<String, byte[]> consumer, TopicPartition requests) {
        Set<TopicPartition> only = Set.of(requests);
        OffsetAndMetadata taken = consumer.committed(only).get(requests);
        long end = consumer.endOffsets(only).getOrDefault(requests, 0L);
        consumer.seek(requests, Math.max(end - LOOK_BACK, taken == null ? 0 : taken.offset()));
        consumer.resume(only);
    }

    private void take(
            ConsumerRecord<String, byte[]> record, Consumer<String, byte[]> consumer, TopicPartition requests) {
        try {
            Event event = Topic.EVENTS.read(record.value());
            if (event.kind() != Event.Kind.NOTIFICATION
                    || clock.instant().isAfter(event.time().plus(NotificationChange.TEST_BEGINS_WITHIN))) {
                return;
            }
            NotificationChange request = event.detailsAs(NotificationChange.class);
            if (request.outcome() == NotificationChange.Outcome.TEST_REQUESTED) {
                // It is committed before it is sent, so that a successor does not send the test a second time.
                consumer.commitSync(Map.of(requests, new OffsetAndMetadata(record.offset() + 1)));
                test(new Notification.Test(request.notificationId(), event.user(), event.time()));
            }
        } catch (UnreadableMessageException e) {
            LOG.debugf("Event %d of partition %d is unreadable", record.offset(), record.partition());
        }
    }

    private void test(Notification.Test test) {
        List<CompletableFuture<TargetAnswer>> attempts = destinations.get().stream()
                .map(destination -> CompletableFuture.supplyAsync(() -> attempt(destination, test), threads))
                .toList();
        threads.execute(() -> {
            List<TargetAnswer> answers =
                    attempts.stream().map(CompletableFuture::join).toList();
            long reached = answers.stream().filter(TargetAnswer::delivered).count();
            publisher.post(Event.of(
                    test.id() + ":tested",
                    "",
                    clock.instant(),
                    test.user(),
                    "The test reached " + reached + " of " + PlainText.count(answers.size(), "notification target"),
                    new NotificationChange(NotificationChange.Outcome.TESTED, test.id(), answers)));
        });
    }

    private TargetAnswer attempt(Destination destination, Notification test) {
        try {
            return sender.send(destination, test);
        } catch (DeliveryException e) {
            return NotificationSender.refusal(destination, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return NotificationSender.refusal(destination, new DeliveryException("the alarm service is stopping"));
        }
    }
}
