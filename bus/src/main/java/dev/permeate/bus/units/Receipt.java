package dev.permeate.bus.units;

import dev.permeate.bus.clock.SharedClock;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * What a successor needs to know of a stored state. It is a header, so that the value stays plain for other readers.
 *
 * @param epoch rises each time that the partition changes hands
 * @param applied for each input topic, the offset before which this unit's records are reflected in the state
 * @param outputs what is sent once the state is stored
 * @param clock what the writer's clock read; null in the records of release 0.1.0
 */
record Receipt(long epoch, Map<String, Long> applied, List<Output> outputs, SharedClock.@Nullable Reading clock) {
    private static final String HEADER = "permeate-receipt";
    private static final Receipt NONE = new Receipt(0, Map.of(), List.of(), null);

    record Output(String topic, String key, String value) {
        static List<Output> of(List<Message> messages) {
            return messages.stream()
                    .map(message -> new Output(
                            Topic.of(message).name(),
                            message.key(),
                            new String(Json.write(message), StandardCharsets.UTF_8)))
                    .toList();
        }

        ProducerRecord<String, byte[]> record() {
            return new ProducerRecord<>(topic, key, value.getBytes(StandardCharsets.UTF_8));
        }
    }

    /** A record that no service wrote has no receipt, and ranks below all that have one. */
    static Receipt of(ConsumerRecord<String, byte[]> record) {
        Header header = record.headers().lastHeader(HEADER);
        try {
            return header == null ? NONE : Json.read(header.value(), Receipt.class);
        } catch (UnreadableMessageException e) {
            return NONE;
        }
    }

    /** Drops an offset beyond its topic's end. That topic has since been made anew, and the offset would hide inputs. */
    Receipt within(ToLongFunction<String> endOfTopic) {
        Map<String, Long> kept = new HashMap<>(applied);
        kept.entrySet().removeIf(input -> input.getValue() > endOfTopic.applyAsLong(input.getKey()));
        return new Receipt(epoch, kept, outputs, clock);
    }

    Headers headers() {
        return new RecordHeaders().add(HEADER, Json.write(this));
    }
}
