package dev.permeate.bus.kafka;

import dev.permeate.bus.clock.FakeHost;
import dev.permeate.contracts.message.CommandReply;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A publisher on mock producers, which answer a record only when the test tells them to. */
final class FakeBroker implements AutoCloseable {
    final AtomicLong nanos = new AtomicLong();
    final AtomicInteger producersMade = new AtomicInteger();
    final Publisher publisher =
            new Publisher("test", Clock.fixed(FakeHost.START, ZoneOffset.UTC), nanos::get, this::newProducer);
    volatile MockProducer<String, byte[]> producer;

    /** Makes the producer call back at once, as Kafka's does for a record that it has no room for. */
    volatile RuntimeException refusal;

    private final BlockingQueue<ProducerRecord<String, byte[]>> taken = new LinkedBlockingQueue<>();

    static CommandReply reply(String id) {
        return new CommandReply(1, id, "a", FakeHost.START, null, null, null, null, null);
    }

    /** Waits until the publisher's thread has handed over one more record. */
    ProducerRecord<String, byte[]> next() throws InterruptedException {
        return taken.poll(10, TimeUnit.SECONDS);
    }

    /** Has one record sent and acknowledged. */
    void answerOnce() throws InterruptedException {
        publisher.post(reply("first"));
        next();
        producer.completeNext();
    }

    private MockProducer<String, byte[]> newProducer() {
        producersMade.incrementAndGet();
        producer = new MockProducer<>(false, null, new StringSerializer(), new ByteArraySerializer()) {
            @Override
            public synchronized Future<RecordMetadata> send(ProducerRecord<String, byte[]> record, Callback callback) {
                if (refusal != null) {
                    callback.onCompletion(null, refusal);
                    return null;
                }
                Future<RecordMetadata> sent = super.send(record, callback);
                taken.add(record);
                return sent;
            }
        };
        return producer;
    }

    @Override
    public void close() {
        publisher.close();
    }
}
