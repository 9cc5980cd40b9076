package dev.permeate.poller.outbox;

import dev.permeate.bus.kafka.Kafka;
import dev.permeate.bus.kafka.Worker;
import dev.permeate.contracts.message.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Keeps a producer that is known to have reached Kafka. All that may block happens on a thread of its own. */
final class KafkaProducerSource implements ProducerSource, AutoCloseable {
    private static final List<Topic<?>> TOPICS =
            List.of(Topic.SNAPSHOTS, Topic.BACKFILL, Topic.EVENTS, Topic.DIAGNOSTICS);
    private static final Duration PAUSE_AFTER_RESET = Duration.ofMillis(500);
    private static final long CHECK_EVERY_MILLIS = 50;
    private static final long LOOK_UP_MILLIS = 1000;
    private static final Map<String, Object> SETTINGS = Map.of(
            "batch.size",
            64 << 10,
            // Long enough for the outbox to hand over all that it has gathered.
            "linger.ms",
            3,
            "compression.type",
            "lz4",
            "max.block.ms",
            100);

    private final Semaphore resets = new Semaphore(0);
    private final Kafka kafka;
    private final Worker worker = new Worker("outbox-uplink", this::maintain);
    private volatile @Nullable Producer<String, byte[]> producer;
    private volatile boolean closed;

    KafkaProducerSource(Kafka kafka) {
        this.kafka = kafka;
    }

    void start() {
        worker.start();
    }

    @Override
    public @Nullable Producer<String, byte[]> producer() {
        return producer;
    }

    @Override
    public void reset() {
        producer = null;
        resets.release();
    }

    private void maintain(BooleanSupplier running) throws InterruptedException {
        // The request consumer waits for the topics. A blocking wait here could not be ended, and would delay shutdown.
        if (closed || kafka.partitions().isEmpty()) {
            Thread.sleep(CHECK_EVERY_MILLIS);
            return;
        }
        long outdated = kafka.clientsOutdated();
        BooleanSupplier wanted = () -> !closed && kafka.clientsOutdated() == outdated;
        KafkaProducer<String, byte[]> candidate = kafka.producer(SETTINGS);
        try {
            while (wanted.getAsBoolean() && !reachesKafka(candidate)) {
                Thread.sleep(CHECK_EVERY_MILLIS);
            }
            // Any resets asked for so far were meant for the previous producer.
            resets.drainPermits();
            producer = wanted.getAsBoolean() ? candidate : null;
            boolean reset = false;
            while (wanted.getAsBoolean() && !reset) {
                reset = resets.tryAcquire(CHECK_EVERY_MILLIS, TimeUnit.MILLISECONDS);
            }
        } finally {
            producer = null;
            candidate.close(Duration.ZERO);
        }
        Thread.sleep(closed ? 0 : PAUSE_AFTER_RESET.toMillis());
    }

    /** Asks on another thread: the producer times its wait by the host's clock, and hangs if that is set back meanwhile. */
    private static boolean reachesKafka(Producer<String, byte[]> candidate) {
        return CompletableFuture.supplyAsync(() -> knowsTopics(candidate))
                .completeOnTimeout(false, LOOK_UP_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }

    private static boolean knowsTopics(Producer<String, byte[]> candidate) {
        try {
            return TOPICS.stream()
                    .noneMatch(topic -> candidate.partitionsFor(topic.name()).isEmpty());
        } catch (TimeoutException e) {
            return false;
        }
    }

    @Override
    public void close() {
        closed = true;
        reset();
        worker.close();
    }
}
