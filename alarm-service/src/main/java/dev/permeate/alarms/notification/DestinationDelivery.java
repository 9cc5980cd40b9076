package dev.permeate.alarms.notification;

import dev.permeate.alarms.notification.channel.DeliveryException;
import dev.permeate.alarms.notification.channel.NotificationSender;
import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.alarms.notification.message.Notice;
import dev.permeate.alarms.notification.message.Notification;
import dev.permeate.alarms.notification.message.PlainText;
import dev.permeate.alarms.notification.schedule.NotificationPlanner;
import dev.permeate.alarms.notification.schedule.NotificationQueue;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.NotificationChange;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Makes one attempt at a time for one destination, and keeps what health and metrics say of it. */
final class DestinationDelivery {
    private static final Logger LOG = Logger.getLogger(DestinationDelivery.class);
    private static final Duration DROP_SHOWN_FOR = Duration.ofHours(1);
    private static final int MAX_HEADLINE = 300;

    /** Puts an event in the journal, and says whether Kafka has it. */
    @FunctionalInterface
    interface Journal {
        boolean write(Event event) throws InterruptedException;
    }

    private record Drop(String problem, int count, Instant shownUntil) {}

    private final NotificationSender sender;
    private final Journal journal;
    private final MeterRegistry metrics;
    private final InstantSource clock;
    private final InstantSource steady;
    private volatile @Nullable String failure;
    private volatile Drop lastDrop = new Drop("", 0, Instant.MIN);

    DestinationDelivery(
            NotificationSender sender,
            Journal journal,
            MeterRegistry metrics,
            InstantSource clock,
            InstantSource steady) {
        this.sender = sender;
        this.journal = journal;
        this.metrics = metrics;
        this.clock = clock;
        this.steady = steady;
    }

    /** Counters exist from the start, so that a rate over them shows the first failure. */
    static void register(MeterRegistry metrics) {
        for (String channel : List.of("webhook", "email")) {
            List.of("delivered", "failed", "dropped").forEach(outcome -> count(metrics, channel, outcome, 0));
        }
    }

    /** Sends the planner's next notification, if one is ready. */
    void attempt(Destination destination, NotificationPlanner planner) throws InterruptedException {
        NotificationQueue queue = planner.queue();
        Notification notification = queue.next(steady.instant()).orElse(null);
        if (notification != null) {
            try {
                sender.send(destination, notification);
                planner.done(notification, steady.instant());
                count(metrics, destination.channel(), "delivered", 1);
            } catch (DeliveryException e) {
                if (e.kind() == DeliveryException.Kind.REFUSED_FOR_GOOD && drop(destination, notification, e)) {
                    planner.done(notification, steady.instant());
                } else {
                    retryLater(destination, queue, notification, e);
                }
            }
        }
        if (failure != null && !queue.failing()) {
            LOG.infof("Notifications by %s are no longer waiting", destination.label());
            failure = null;
        }
    }

    List<String> problems() {
        Drop drop = lastDrop;
        return Stream.concat(
                        Stream.ofNullable(failure),
                        steady.instant().isBefore(drop.shownUntil()) ? Stream.of(drop.problem()) : Stream.of())
                .toList();
    }

    /** Clears the problem in health, since another replica may serve the destination now. */
    void forget() {
        failure = null;
    }

    private void retryLater(
            Destination destination, NotificationQueue queue, Notification notification, DeliveryException e) {
        Instant now = steady.instant();
        queue.failed(notification, e.retryAfter(), now);
        if (e.kind() == DeliveryException.Kind.RATE_LIMITED) {
            queue.pauseUntil(now.plus(e.retryAfter()));
        }
        count(metrics, destination.channel(), "failed", 1);
        String problem = "Notifications by " + destination.label() + " are waiting: " + e.getMessage();
        if (!problem.equals(failure)) {
            LOG.warn(problem);
        }
        failure = problem;
    }

    /** @return false if the drop could not be journalled. The notification is then kept, and tried again */
    private boolean drop(Destination destination, Notification notification, DeliveryException refusal)
            throws InterruptedException {
        String message = "A notification by " + destination.label() + " was refused for good, and dropped: "
                + refusal.getMessage();
        Event event = Event.of(
                "notification:" + destination.id() + ":" + Destination.hash(notification.id()) + ":dropped",
                unitOf(notification),
                clock.instant(),
                Event.SYSTEM,
                message + ". The notification was: " + PlainText.line(notification.headline(), MAX_HEADLINE),
                new NotificationChange(
                        NotificationChange.Outcome.DROPPED,
                        notification.id(),
                        List.of(NotificationSender.refusal(destination, refusal))));
        if (!journal.write(event)) {
            return false;
        }
        LOG.warnf("%s (%s)", message, notification.id());
        count(metrics, destination.channel(), "dropped", 1);
        Instant now = steady.instant();
        int before = now.isBefore(lastDrop.shownUntil()) ? lastDrop.count() : 0;
        String problem = message + (before == 0 ? "" : " (and " + before + " before it)");
        lastDrop = new Drop(problem, before + 1, now.plus(DROP_SHOWN_FOR));
        return true;
    }

    /** The unit that it is about; empty if it is about several. */
    private static String unitOf(Notification notification) {
        if (notification instanceof Notification.RunEnded run) {
            return run.unit();
        }
        List<String> units =
                notification.notices().stream().map(Notice::unit).distinct().toList();
        return units.size() == 1 ? units.get(0) : "";
    }

    private static void count(MeterRegistry metrics, String channel, String outcome, int amount) {
        metrics.counter("permeate.notifications", "channel", channel, "outcome", outcome)
                .increment(amount);
    }
}
