package dev.permeate.history.intake;

import dev.permeate.bus.kafka.Publisher;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.DatabaseException;
import dev.permeate.history.database.Schema;
import dev.permeate.history.retention.Retention;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Stores a batch in PostgreSQL, trying for as long as that takes. A record that can never be stored becomes a dead letter. */
@Singleton
final class BatchDelivery {
    private static final Logger LOG = Logger.getLogger(BatchDelivery.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(50);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(1);

    /** Losing a race with another replica, or with retention, costs fewer tries than this, and is not worth reporting. */
    private static final int QUIET_TRIES = 5;

    private final Schema schema;
    private final Retention retention;
    private final Publisher publisher;
    private final Timer storing;
    private final Map<String, String> problems = new ConcurrentHashMap<>();

    @FunctionalInterface
    interface Reader<T> {
        /** Anything that this throws makes the record a dead letter. */
        T read(byte @Nullable [] value) throws UnreadableMessageException;
    }

    private record Item<T>(ConsumerRecord<String, byte[]> record, T content) {}

    BatchDelivery(Schema schema, Retention retention, Publisher publisher, Vitals vitals, MeterRegistry metrics) {
        this.schema = schema;
        this.retention = retention;
        this.publisher = publisher;
        storing = metrics.timer("permeate.history.batch");
        vitals.problems(() -> schema.usable() ? List.copyOf(problems.values()) : List.of());
    }

    /** @param store must store all or nothing, and be harmless to repeat */
    <T> Uni<Void> deliver(ConsumerRecords<String, byte[]> batch, Reader<T> reader, Function<List<T>, Uni<Void>> store) {
        // If the clock is wrong, every waiting record could seem too old to keep. So nothing is judged until retention
        // has read from the database how the clock went before, by which time the migrations have run too.
        return Steps.until(retention::knowsClockHistory, FIRST_PAUSE)
                .chain(() -> readAll(batch, reader))
                .chain(items -> items.isEmpty() ? Steps.done() : storeOrSplit(items, store));
    }

    /** Gives the records that can be read, once the others have been sent as dead letters. */
    private <T> Uni<List<Item<T>>> readAll(ConsumerRecords<String, byte[]> batch, Reader<T> reader) {
        List<Item<T>> items = new ArrayList<>(batch.count());
        List<DeadLetter> unreadable = new ArrayList<>();
        for (ConsumerRecord<String, byte[]> record : batch) {
            try {
                items.add(new Item<>(record, reader.read(record.value())));
            } catch (UnreadableMessageException | RuntimeException e) {
                unreadable.add(publisher.deadLetter(record, Objects.requireNonNullElse(e.getMessage(), e.toString())));
            }
        }
        return Steps.each(unreadable, this::send).replaceWith(items);
    }

    /** If PostgreSQL blames the data, halving the batch again and again finds the record at fault. */
    private <T> Uni<Void> storeOrSplit(List<Item<T>> items, Function<List<T>, Uni<Void>> store) {
        return keepTrying(items, store).onFailure(BatchDelivery::blamesData).recoverWithUni(refusal -> {
            if (items.size() == 1) {
                return send(
                        publisher.deadLetter(items.get(0).record(), "PostgreSQL refused it: " + refusal.getMessage()));
            }
            int half = items.size() / 2;
            return storeOrSplit(items.subList(0, half), store)
                    .chain(() -> storeOrSplit(items.subList(half, items.size()), store));
        });
    }

    private <T> Uni<Void> keepTrying(List<Item<T>> items, Function<List<T>, Uni<Void>> store) {
        String topic = items.get(0).record().topic();
        List<T> contents = items.stream().map(Item::content).toList();
        AtomicInteger tries = new AtomicInteger();
        Uni<Void> oneTry = Uni.createFrom()
                .item(Timer::start)
                .chain(watch -> store.apply(contents).eventually(() -> {
                    watch.stop(storing);
                }))
                .onFailure(BatchDelivery::isTemporary)
                .invoke(failure -> report(topic, failure, tries.incrementAndGet()));
        return retried(oneTry, BatchDelivery::isTemporary).eventually(() -> {
            problems.remove(topic);
        });
    }

    private void report(String topic, Throwable failure, int tries) {
        String problem = "History cannot store " + topic + " for now: " + failure.getMessage();
        if (tries >= QUIET_TRIES && problems.put(topic, problem) == null) {
            LOG.warn(problem, schema.usable() ? failure : null);
        }
    }

    /** The publisher answers on Kafka's own thread, which must not be given the rest of the batch to work on. */
    private Uni<Void> send(DeadLetter letter) {
        return retried(
                        Uni.createFrom()
                                .completionStage(() -> publisher.send(letter))
                                .replaceWithVoid(),
                        any -> true)
                .emitOn(Infrastructure.getDefaultWorkerPool());
    }

    private static Uni<Void> retried(Uni<Void> step, Predicate<Throwable> again) {
        return step.onFailure(again).retry().withBackOff(FIRST_PAUSE, MAX_PAUSE).indefinitely();
    }

    private static boolean isTemporary(Throwable failure) {
        return !(failure instanceof Error) && !blamesData(failure);
    }

    private static boolean blamesData(Throwable failure) {
        return failure instanceof DatabaseException refusal && refusal.blamesData();
    }
}
