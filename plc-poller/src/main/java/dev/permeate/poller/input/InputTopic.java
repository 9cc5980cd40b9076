package dev.permeate.poller.input;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.NotSentException;
import dev.permeate.bus.kafka.OptionalTopics;
import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.kafka.Tail;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** This poller's use of {@code permeate.inputs}. It has no thread or client until some unit of the fleet has an input. */
public final class InputTopic implements AutoCloseable {
    private static final Duration CHECK = Duration.ofMillis(100);

    private record Reader(Tail tail, LatestInputs.Wanted covers) {}

    private final Kafka kafka;
    private final Publisher deadLetters;
    private final SharedClock clock;
    private final LatestInputs latest;
    private final Predicate<String> scannedHere;
    private final InputForwarder forwarder;
    private final Worker worker = new Worker("inputs", this::run);

    /** Apart from the poller's own, so that no trouble with this topic can hold up the reply to a stop. */
    private final Publisher publisher;

    private boolean started;
    private volatile @Nullable Reader current;

    /** Reads back for inputs that were added. Meanwhile the current reader keeps the others up to date. */
    private volatile @Nullable Reader next;

    public InputTopic(
            Kafka kafka,
            Publisher deadLetters,
            String service,
            SharedClock clock,
            LatestInputs latest,
            Predicate<String> scannedHere) {
        this.kafka = kafka;
        this.deadLetters = deadLetters;
        this.clock = clock;
        this.latest = latest;
        this.scannedHere = scannedHere;
        this.publisher = new Publisher(kafka, service, clock);
        this.forwarder = new InputForwarder(latest, this::send, System::nanoTime);
    }

    public synchronized void follow(Fleet fleet) {
        forwarder.follow(fleet.units().values());
        if (!started
                && fleet.units().values().stream()
                        .anyMatch(unit -> !unit.inputs().isEmpty())) {
            started = true;
            worker.start();
        }
    }

    public void scanned(Snapshot snapshot) {
        forwarder.scanned(snapshot);
    }

    private CompletableFuture<?> send(InputValue value) {
        return kafka.optionalTopics().allows(Topic.INPUTS, OptionalTopics.Use.WRITE)
                ? publisher.send(value)
                : CompletableFuture.failedFuture(new NotSentException("the topic cannot be written"));
    }

    private void run(BooleanSupplier running) throws InterruptedException {
        OptionalTopics topics = kafka.optionalTopics();
        long outdated = kafka.clientsOutdated();
        try {
            while (running.getAsBoolean()) {
                topics.need(Topic.INPUTS, OptionalTopics.Use.READ, !latest.isEmpty());
                topics.need(
                        Topic.INPUTS,
                        OptionalTopics.Use.WRITE,
                        forwarder.sources().stream().anyMatch(scannedHere));
                if (!latest.isEmpty() && topics.allows(Topic.INPUTS, OptionalTopics.Use.READ)) {
                    keepReading();
                } else {
                    stopReading();
                }
                if (outdated != kafka.clientsOutdated()) {
                    outdated = kafka.clientsOutdated();
                    publisher.reconnect();
                }
                Thread.sleep(CHECK.toMillis());
            }
        } finally {
            stopReading();
        }
    }

    private void keepReading() throws InterruptedException {
        Reader coming = next;
        if (coming != null && coming.tail().caughtUp()) {
            latest.restored(coming.covers());
            Reader old = current;
            current = coming;
            next = null;
            close(old);
        }
        Reader reading = current;
        if (next == null && (reading == null || reading.covers().additions() != latest.additions())) {
            // By a clock that is behind the broker's, an old value would seem fresh.
            clock.awaitComparison(Kafka.SESSION_TIMEOUT);
            next = open(latest.wanted(), reading != null);
        }
    }

    private Reader open(LatestInputs.Wanted wanted, boolean readBefore) {
        Tail tail = new Tail("input-values", kafka, deadLetters).onlyPartitionsOf(wanted.units());
        tail.since(Topic.INPUTS, wanted.lookBack(), value -> latest.accept(value, readBefore && !tail.caughtUp()));
        return new Reader(tail.start(), wanted);
    }

    private void stopReading() {
        close(next);
        close(current);
        next = null;
        current = null;
    }

    private static void close(@Nullable Reader reader) {
        if (reader != null) {
            reader.tail().close();
        }
    }

    /** False only if an Error has ended one of its threads. */
    public boolean alive() {
        return worker.alive()
                && Stream.of(current, next)
                        .allMatch(reader -> reader == null || reader.tail().alive());
    }

    @Override
    public void close() {
        worker.close();
        publisher.close();
    }
}
