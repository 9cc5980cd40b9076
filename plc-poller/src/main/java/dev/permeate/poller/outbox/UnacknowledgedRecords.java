package dev.permeate.poller.outbox;

import dev.permeate.contracts.message.Topic;
import dev.permeate.poller.spool.LostRecords;
import dev.permeate.poller.spool.OutgoingRecord;
import dev.permeate.poller.spool.Spool;
import dev.permeate.poller.spool.SpooledRecord;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;

/** What the producer has been given and Kafka has not yet acknowledged, oldest first. */
final class UnacknowledgedRecords {
    /**
     * A record that has waited this long is copied to the spool, so a killed poller loses no older one.
     * A healthy acknowledgement takes far less.
     */
    private static final Duration COPY_AFTER = Duration.ofMillis(150);

    private static final Duration GIVE_UP_AFTER = Duration.ofSeconds(5);

    private static final class SentRecord {
        final OutgoingRecord record;
        final Future<RecordMetadata> receipt;
        final long sentNanos;

        @Nullable
        SpooledRecord copy;

        SentRecord(
                OutgoingRecord record, @Nullable SpooledRecord copy, Future<RecordMetadata> receipt, long sentNanos) {
            this.record = record;
            this.copy = copy;
            this.receipt = receipt;
            this.sentNanos = sentNanos;
        }
    }

    private final Deque<SentRecord> records = new ArrayDeque<>();
    private final Spool spool;
    private final LostRecords losses;
    private final LongSupplier nanos;
    private long bytes;
    private @Nullable String failure;

    UnacknowledgedRecords(Spool spool, LostRecords losses, LongSupplier nanos) {
        this.spool = spool;
        this.losses = losses;
        this.nanos = nanos;
    }

    void send(Producer<String, byte[]> producer, Topic<?> topic, OutgoingRecord record, @Nullable SpooledRecord copy) {
        Future<RecordMetadata> receipt;
        try {
            receipt = producer.send(new ProducerRecord<>(topic.name(), record.unit(), record.json()));
        } catch (KafkaException | IllegalStateException e) {
            receipt = CompletableFuture.failedFuture(e);
        }
        SentRecord sent = new SentRecord(record, copy, receipt, nanos.getAsLong());
        if (!acknowledged(sent)) {
            records.add(sent);
            bytes += record.size();
        }
    }

    /** Forgets what has been acknowledged, and copies to disk what is overdue. */
    void settle() {
        while (!records.isEmpty() && acknowledged(records.element())) {
            bytes -= records.remove().record.size();
        }
        long now = nanos.getAsLong();
        if (!records.isEmpty() && now - records.element().sentNanos > GIVE_UP_AFTER.toNanos()) {
            failure = "no acknowledgement for " + GIVE_UP_AFTER.toSeconds() + " s";
        }
        for (SentRecord sent : records) {
            if (now - sent.sentNanos < COPY_AFTER.toNanos()) {
                break;
            }
            if (sent.copy == null && !sent.receipt.isDone()) {
                sent.copy = spool.append(sent.record, true);
                if (sent.copy == null) {
                    break;
                }
            }
        }
    }

    /** Gives up on all of them, and returns those that are neither in Kafka nor on disk. */
    List<OutgoingRecord> abandon() {
        List<OutgoingRecord> unsaved = new ArrayList<>();
        for (SentRecord sent : records) {
            if (!acknowledged(sent) && sent.copy == null) {
                unsaved.add(sent.record);
            }
        }
        records.clear();
        bytes = 0;
        failure = null;
        return unsaved;
    }

    private boolean acknowledged(SentRecord sent) {
        if (!sent.receipt.isDone()) {
            return false;
        }
        try {
            sent.receipt.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (ExecutionException e) {
            if (!(e.getCause() instanceof RecordTooLargeException)) {
                failure = String.valueOf(e.getCause());
                return false;
            }
            // Sending it again could only hold up everything behind it.
            losses.add(LostRecords.Cause.REJECTED, 1);
        }
        if (sent.copy != null) {
            spool.delivered(sent.copy);
        }
        return true;
    }

    /** Why the producer is no longer to be relied on; null while it is. */
    @Nullable
    String failure() {
        return failure;
    }

    long bytes() {
        return bytes;
    }

    boolean isEmpty() {
        return records.isEmpty();
    }
}
