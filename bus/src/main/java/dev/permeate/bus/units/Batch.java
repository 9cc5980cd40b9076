package dev.permeate.bus.units;

import dev.permeate.bus.kafka.Publisher;
import dev.permeate.contracts.message.DeadLetter;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnitMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** What one round of inputs has to write: states, and the outputs that may be sent only once Kafka has those states. */
final class Batch {
    static final Duration PATIENCE = Duration.ofSeconds(10);

    private final List<ProducerRecord<String, byte[]>> states = new ArrayList<>();
    private final List<ProducerRecord<String, byte[]>> outputs = new ArrayList<>();
    private final List<ProducerRecord<String, byte[]>> deadLetters = new ArrayList<>();

    void addState(Topic<?> topic, int partition, UnitMessage state, Receipt receipt) {
        states.add(new ProducerRecord<>(topic.name(), partition, state.unit(), Json.write(state), receipt.headers()));
        addOutputs(receipt);
    }

    void addOutputs(Receipt receipt) {
        receipt.outputs().forEach(output -> outputs.add(output.record()));
    }

    void addDeadLetter(DeadLetter letter) {
        deadLetters.add(Publisher.record(letter));
    }

    boolean isEmpty() {
        return states.isEmpty() && outputs.isEmpty() && deadLetters.isEmpty();
    }

    /** Returns once Kafka has all of it, and throws a {@link KafkaException} at the first failure. */
    void send(Producer<String, byte[]> producer) {
        sendAndWait(producer, states);
        // Dead letters go last, so that a fault of their topic holds up no output.
        outputs.addAll(deadLetters);
        sendAndWait(producer, outputs);
    }

    private static void sendAndWait(Producer<String, byte[]> producer, List<ProducerRecord<String, byte[]>> records) {
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        try {
            for (ProducerRecord<String, byte[]> record : records) {
                Future<RecordMetadata> one = producer.send(record);
                if (one.isDone()) {
                    // If the producer refused this record, the ones after it must not be sent in its place.
                    one.get();
                }
                sent.add(one);
            }
            for (Future<RecordMetadata> one : sent) {
                one.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException | TimeoutException e) {
            throw new KafkaException("Kafka did not take a record: " + e, e);
        }
    }
}
