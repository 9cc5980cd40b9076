package dev.permeate.alarms.notification;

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

/** Keeps one {@link Courier} running for each destination in the fleet file. */
@Singleton
public final class Notifier implements AutoCloseable {
    /** The consumer group in which the service judges scans. */
    public static final String EVALUATOR_GROUP = "permeate.alarm-service";

    private static final Duration JOURNAL_PATIENCE = Duration.ofSeconds(2);
    private static final Duration WEBHOOK_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration MAIL_TIMEOUT = Duration.ofSeconds(30);
    private static final int MAX_PROBLEMS = 10;

    /** How long the crew of a removed unit is kept as a target, for the news of that to reach them. */
    private static final Duration FAREWELL = Duration.ofMinutes(10);

    private final Map<String, Courier> couriers = new ConcurrentHashMap<>();
    private final Sender sender;
    private final Tester tester;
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
        this.sender = Sender.of(
                new WebhookSender(WEBHOOK_TIMEOUT, clock),
                new EmailSender(vertx, mailClient, mail.from(), MAIL_TIMEOUT));
        Sender impatient = Sender.of(
                new WebhookSender(NotificationChange.TEST_TIMEOUT, clock),
                new EmailSender(vertx, mailClient, mail.from(), NotificationChange.TEST_TIMEOUT));
        this.tester = new Tester(
                kafka, publisher, () -> Destination.of(fleet.current().notifications(), List.of()), impatient, clock);
        this.publisher = publisher;
        this.kafka = kafka;
        this.fleet = fleet;
        this.vitals = vitals;
        this.metrics = metrics;
        this.clock = clock;
        this.followed = fleet.current();
    }

    public void start() {
        Delivery.register(metrics);
        vitals.figure(
                "notifications_waiting",
                () -> couriers.values().stream().mapToLong(Courier::waiting).sum());
        vitals.problems(() -> couriers.values().stream()
                .flatMap(courier -> courier.problems().stream())
                .limit(MAX_PROBLEMS)
                .toList());
        vitals.aliveWhile(() -> tester.alive() && couriers.values().stream().allMatch(Courier::alive));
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
            CompletableFuture.delayedExecutor(FAREWELL.toSeconds(), TimeUnit.SECONDS)
                    .execute(() -> forget(orphaned));
        }
        Set<String> gone = new HashSet<>(couriers.keySet());
        for (Destination destination : Destination.of(current.notifications(), former)) {
            gone.remove(destination.id());
            couriers.computeIfAbsent(destination.id(), id -> courier(destination))
                    .follow(destination);
        }
        gone.forEach(this::dismiss);
    }

    private synchronized void forget(List<NotificationTarget> targets) {
        targets.forEach(former::remove);
        follow();
    }

    private Courier courier(Destination destination) {
        Delivery delivery = new Delivery(sender, this::journal, metrics, clock, steady);
        return new Courier(destination, kafka, fleet::current, delivery, clock, steady).start();
    }

    private boolean journal(Event event) throws InterruptedException {
        try {
            publisher.send(event).get(JOURNAL_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (ExecutionException | TimeoutException e) {
            return false;
        }
    }

    /** On a thread of its own, since the courier may be in the middle of a slow delivery. */
    private Thread dismiss(String id) {
        Thread closing = new Thread(Objects.requireNonNull(couriers.remove(id))::close, "dismiss-" + id);
        closing.start();
        return closing;
    }

    @Override
    public synchronized void close() {
        closed = true;
        List<Thread> closing =
                List.copyOf(couriers.keySet()).stream().map(this::dismiss).toList();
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
