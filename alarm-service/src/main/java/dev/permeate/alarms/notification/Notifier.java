package dev.permeate.alarms.notification;

import dev.permeate.alarms.notification.channel.EmailSender;
import dev.permeate.alarms.notification.channel.MailSettings;
import dev.permeate.alarms.notification.channel.NotificationSender;
import dev.permeate.alarms.notification.channel.WebhookSender;
import dev.permeate.alarms.notification.message.Destination;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.EventDetails.NotificationChange;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.MailClient;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Keeps one {@link DestinationWorker} running for each destination in the fleet file. */
@Singleton
public final class Notifier implements AutoCloseable {
    /** The consumer group in which the service evaluates scans. */
    public static final String EVALUATOR_GROUP = "permeate.alarm-service";

    private static final Duration JOURNAL_PATIENCE = Duration.ofSeconds(2);
    private static final Duration WEBHOOK_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration MAIL_TIMEOUT = Duration.ofSeconds(30);
    private static final int MAX_PROBLEMS = 10;

    /** How long a target that was removed together with its unit is kept, so that it hears of the removal. */
    private static final Duration FORMER_TARGETS_KEPT = Duration.ofMinutes(10);

    private final Map<String, DestinationWorker> workers = new ConcurrentHashMap<>();
    private final NotificationSender sender;
    private final TargetTester tester;
    private final Kafka kafka;
    private final Publisher publisher;
    private final FleetSource fleet;
    private final Vitals vitals;
    private final MeterRegistry metrics;
    private final Clock clock;
    private final InstantSource steady = new SteadyTime();
    private final List<NotificationTarget> former = new ArrayList<>();
    private Fleet followed;
    private boolean closed;

    Notifier(
            Kafka kafka,
            Publisher publisher,
            FleetSource fleet,
            Vitals vitals,
            MeterRegistry metrics,
            Clock clock,
            Vertx vertx,
            MailClient mailClient,
            MailSettings mail) {
        this.sender = NotificationSender.of(
                new WebhookSender(WEBHOOK_TIMEOUT, clock),
                new EmailSender(vertx, mailClient, mail.from(), MAIL_TIMEOUT));
        NotificationSender testSender = NotificationSender.of(
                new WebhookSender(NotificationChange.TEST_TIMEOUT, clock),
                new EmailSender(vertx, mailClient, mail.from(), NotificationChange.TEST_TIMEOUT));
        this.tester = new TargetTester(
                kafka, publisher, () -> Destination.of(fleet.current().notifications(), List.of()), testSender, clock);
        this.publisher = publisher;
        this.kafka = kafka;
        this.fleet = fleet;
        this.vitals = vitals;
        this.metrics = metrics;
        this.clock = clock;
        this.followed = fleet.current();
    }

    public void start() {
        DestinationDelivery.register(metrics);
        vitals.figure(
                "notifications_waiting",
                () -> workers.values().stream()
                        .mapToLong(DestinationWorker::waiting)
                        .sum());
        vitals.problems(() -> workers.values().stream()
                .flatMap(worker -> worker.problems().stream())
                .limit(MAX_PROBLEMS)
                .toList());
        vitals.aliveWhile(() -> tester.alive() && workers.values().stream().allMatch(DestinationWorker::alive));
        fleet.onChange(edited -> follow());
        follow();
        tester.start();
    }

    private synchronized void follow() {
        if (closed) {
            return;
        }
        Fleet current = fleet.current();
        List<NotificationTarget> orphaned = Destination.orphanedBy(followed, current);
        followed = current;
        if (former.addAll(orphaned)) {
            CompletableFuture.delayedExecutor(FORMER_TARGETS_KEPT.toSeconds(), TimeUnit.SECONDS)
                    .execute(() -> forget(orphaned));
        }
        Set<String> gone = new HashSet<>(workers.keySet());
        for (Destination destination : Destination.of(current.notifications(), former)) {
            gone.remove(destination.id());
            workers.computeIfAbsent(destination.id(), id -> worker(destination)).follow(destination);
        }
        gone.forEach(this::stopWorker);
    }

    private synchronized void forget(List<NotificationTarget> targets) {
        targets.forEach(former::remove);
        follow();
    }

    private DestinationWorker worker(Destination destination) {
        DestinationDelivery delivery = new DestinationDelivery(sender, this::journal, metrics, clock, steady);
        return new DestinationWorker(destination, kafka, fleet::current, delivery, clock, steady).start();
    }

    private boolean journal(Event event) throws InterruptedException {
        try {
            publisher.send(event).get(JOURNAL_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException | TimeoutException e) {
            return false;
        }
    }

    /** Closes it on a thread of its own, since the worker may be in the middle of a slow delivery. */
    private Thread stopWorker(String id) {
        Thread closing = new Thread(Objects.requireNonNull(workers.remove(id))::close, "dismiss-" + id);
        closing.start();
        return closing;
    }

    @Override
    public synchronized void close() {
        closed = true;
        List<Thread> closing =
                List.copyOf(workers.keySet()).stream().map(this::stopWorker).toList();
        tester.close();
        try {
            for (Thread thread : closing) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
