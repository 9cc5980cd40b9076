package dev.permeate.bus.kafka;

import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Dates records by the service's clock, not the host's. A broker refuses a record that is dated over an hour ahead, and
 * deletes one that is dated far back before its time.
 */
final class TimestampingProducer extends KafkaProducer<String, byte[]> {
    private final LongSupplier millis;

    TimestampingProducer(Map<String, Object> settings, LongSupplier millis) {
        super(settings, new StringSerializer(), new ByteArraySerializer());
        this.millis = millis;
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<String, byte[]> record, Callback callback) {
        return super.send(record.timestamp() == null ? dated(record) : record, callback);
    }

    private ProducerRecord<String, byte[]> dated(ProducerRecord<String, byte[]> record) {
        return new ProducerRecord<>(
                record.topic(), record.partition(), millis.getAsLong(), record.key(), record.value(), record.headers());
    }
}
