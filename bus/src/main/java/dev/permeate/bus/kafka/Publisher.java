package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Sends single messages, in order, without ever blocking the caller. */
public final class Publisher implements Sender, AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Publisher.class);
    private static final int MAX_WAITING = 10_000;
    private static final int MAX_DEAD_LETTER_BYTES = 64 << 10;
    private static final int MAX_REASON_CHARS = 1000;
    private static final long SILENCE = Duration.ofSeconds(3).toNanos();

    /** Makes a producer, waiting for as long as the topics do not exist. */
    @FunctionalInterface
    interface Producers {
        Producer<String, byte[]> make() throws InterruptedException;
    }

    private final Producers producers;
    private final LongSupplier nanos;
    private final String service;
    private final Clock clock;
    private final ExecutorService sender =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_WAITING), task -> {
                Thread thread = new Thread(task, "publisher");
                thread.setDaemon(true);
                return thread;
            });
    private final AtomicLong deadLetters = new AtomicLong();
    private final AtomicReference<@Nullable Long> unansweredSince = new AtomicReference<>();
    private volatile boolean everAnswered;
    private volatile @Nullable Producer<String, byte[]> producer;

    public Publisher(Kafka kafka, String service, Clock clock) {
        this(service, clock, System::nanoTime, () -> {
            kafka.awaitTopics();
            return kafka.producer(Map.of());
        });
    }

    Publisher(String service, Clock clock, LongSupplier nanos, Producers producers) {
        this.producers = producers;
        this.nanos = nanos;
        this.service = service;
        this.clock = clock;
    }

    public static ProducerRecord<String, byte[]> record(Message message) {
        return new ProducerRecord<>(Topic.of(message).name(), message.key(), Json.write(message));
    }

    @Override
    public CompletableFuture<RecordMetadata> send(Message message) {
        return send(record(message));
    }

    /** Like {@link #send(Message)}, for a record that needs a partition or a timestamp of its own. */
    public CompletableFuture<RecordMetadata> send(ProducerRecord<String, byte[]> record) {
        CompletableFuture<RecordMetadata> result = new CompletableFuture<>();
        try {
            sender.execute(() -> hand(record, result));
        } catch (RejectedExecutionException e) {
            result.completeExceptionally(new NotSentException("too many messages are waiting for Kafka"));
        }
        return result;
    }

    @Override
    public void post(Message message) {
        Sender.super.post(message);
    }

    /** Sends what comes from now on through a new producer. The old one gets a moment to finish. */
    public void reconnect() {
        closeProducer(Duration.ofMillis(200));
    }

    /** Counts and logs a record that cannot be processed, and gives the dead letter to send for it. */
    public DeadLetter deadLetter(ConsumerRecord<String, byte[]> record, String reason) {
        deadLetters.incrementAndGet();
        String brief = reason.substring(0, Math.min(reason.length(), MAX_REASON_CHARS));
        LOG.warnf(
                "Record %d of %s-%d is a dead letter: %s",
                record.offset(), record.topic(), record.partition(), brief.replaceAll("\\p{Cntrl}", " "));
        byte[] value = record.value() == null ? new byte[0] : record.value();
        String key = Objects.requireNonNullElse(record.key(), "");
        return new DeadLetter(
                Message.VERSION,
                clock.instant(),
                service,
                record.topic(),
                record.partition(),
                record.offset(),
                key.substring(0, Math.min(key.length(), MAX_REASON_CHARS)),
                new String(value, 0, Math.min(value.length, MAX_DEAD_LETTER_BYTES), StandardCharsets.UTF_8),
                brief);
    }

    public long deadLetters() {
        return deadLetters.get();
    }

    @Override
    public boolean reachable() {
        Long since = unansweredSince.get();
        return everAnswered && (since == null || nanos.getAsLong() - since < SILENCE);
    }

    private void hand(ProducerRecord<String, byte[]> record, CompletableFuture<RecordMetadata> result) {
        unansweredSince.compareAndSet(null, nanos.getAsLong());
        Thread self = Thread.currentThread();
        try {
            var unused = connected().send(record, (metadata, failure) -> {
                if (failure == null) {
                    everAnswered = true;
                    unansweredSince.set(null);
                    result.complete(metadata);
                } else {
                    // The producer calls back on the caller's thread only for a record that it never took.
                    result.completeExceptionally(
                            Thread.currentThread().equals(self) ? new NotSentException(failure.toString()) : failure);
                }
            });
        } catch (InterruptedException e) {
            result.completeExceptionally(new NotSentException("the service is stopping"));
        } catch (RuntimeException e) {
            result.completeExceptionally(new NotSentException(e.toString()));
            // A producer that has met a fatal error refuses everything from then on.
            closeProducer(Duration.ZERO);
        }
    }

    private Producer<String, byte[]> connected() throws InterruptedException {
        Producer<String, byte[]> current = producer;
        if (current == null) {
            current = producers.make();
            producer = current;
        }
        return current;
    }

    private void closeProducer(Duration patience) {
        Producer<String, byte[]> current = producer;
        producer = null;
        if (current != null) {
            current.close(patience);
        }
    }

    @Override
    public void close() {
        sender.shutdown();
        try {
            if (!sender.awaitTermination(1, TimeUnit.SECONDS)) {
                sender.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        closeProducer(Duration.ofSeconds(1));
    }
}
