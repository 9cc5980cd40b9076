package dev.permeate.bus.kafka;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;

/** The user's Kafka settings. They outrank a client's own, except for those that the safety rules rest on. */
final class ClientSettings {
    private static final String REQUEST_TIMEOUT = "request.timeout.ms";
    private static final String DELIVERY_TIMEOUT = "delivery.timeout.ms";
    private static final String API_TIMEOUT = "default.api.timeout.ms";
    private static final String LINGER = "linger.ms";
    private static final long MIB = 1 << 20;

    /** The settings that the user cannot change, grouped by the reason that the warning gives. */
    private static final Map<String, Set<String>> FIXED = Map.of(
            "a replica must stop writing to a PLC before another can take over, so the session is always 6 s",
            Set.of("session.timeout.ms", "heartbeat.interval.ms", "max.poll.interval.ms"),
            "each unit must have one master, so the services form their own groups",
            Set.of(
                    "group.id",
                    "group.instance.id",
                    "group.protocol",
                    "group.remote.assignor",
                    "partition.assignment.strategy"),
            "no record may be skipped or carried out twice, so the services keep their own offsets",
            Set.of("enable.auto.commit", "auto.offset.reset"),
            "every record must be stored once, in order, on all the copies",
            Set.of("acks", "enable.idempotence", "retries", "transactional.id"),
            "a unit's records must have the same partition number in every topic",
            Set.of("partitioner.class", "partitioner.ignore.keys", "allow.auto.create.topics"),
            "neither a scan nor a stop may wait for a broker that is away",
            Set.of("max.block.ms"),
            "records are plain JSON",
            Set.of("key.serializer", "value.serializer", "key.deserializer", "value.deserializer"));

    private record Range(long least, long most, String reason) {}

    /** The settings that the user can change only within a range. */
    private static final Map<String, Range> BOUNDED = Map.of(
            LINGER,
            new Range(0, 500, "it can be at most 500, since a command has 5 s"),
            "fetch.max.wait.ms",
            new Range(0, 1000, "it can be at most 1000, since a command has 5 s"),
            "max.in.flight.requests.per.connection",
            new Range(1, 5, "it must be from 1 to 5, or records lose their order"),
            "max.request.size",
            new Range(1_000_000, Long.MAX_VALUE, "it must be at least 1000000, or a unit's state may not fit"),
            "buffer.memory",
            new Range(MIB, Long.MAX_VALUE, "it must be at least 1048576, or a unit's state may not fit"),
            "batch.size",
            new Range(0, MIB, "it can be at most 1048576, or a batch may not fit the buffer"));

    private final Map<String, Object> honoured = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();

    ClientSettings(Map<String, Object> given) {
        new TreeMap<>(given)
                .forEach((name, value) -> objection(name, value)
                        .ifPresentOrElse(reason -> ignore(name, reason), () -> honoured.put(name, value)));
        if (number(honoured, DELIVERY_TIMEOUT, Long.MAX_VALUE)
                < number(honoured, LINGER, 5) + number(honoured, REQUEST_TIMEOUT, 1)) {
            honoured.remove(DELIVERY_TIMEOUT);
            ignore(DELIVERY_TIMEOUT, "it must be at least KAFKA_REQUEST_TIMEOUT_MS plus KAFKA_LINGER_MS");
        }
    }

    /** A sentence for each setting that is ignored. None quotes a value. */
    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** All the settings of a client that would have {@code own} if the user had set nothing. */
    Map<String, Object> over(Map<String, Object> own) {
        Map<String, Object> all = new HashMap<>(own);
        all.putAll(honoured);
        // Kafka refuses a request timeout that exceeds the timeout of the whole call, so ours are fitted to the user's.
        if (!honoured.containsKey(REQUEST_TIMEOUT) && all.containsKey(REQUEST_TIMEOUT)) {
            long call = Math.min(
                    number(all, DELIVERY_TIMEOUT, Long.MAX_VALUE) - number(all, LINGER, 0),
                    number(all, API_TIMEOUT, Long.MAX_VALUE));
            all.put(REQUEST_TIMEOUT, (int) Math.min(number(all, REQUEST_TIMEOUT, 0), call));
        }
        if (number(all, API_TIMEOUT, Long.MAX_VALUE) < number(all, REQUEST_TIMEOUT, 0)) {
            all.put(API_TIMEOUT, (int) number(all, REQUEST_TIMEOUT, 0));
        }
        return all;
    }

    private void ignore(String name, String reason) {
        warnings.add(
                "KAFKA_" + name.toUpperCase(Locale.ROOT).replace('.', '_') + " (" + name + ") is ignored: " + reason);
    }

    private static Optional<String> objection(String name, Object value) {
        return FIXED.entrySet().stream()
                .filter(fixed -> fixed.getValue().contains(name))
                .map(Map.Entry::getKey)
                .findFirst()
                .or(() -> badNumber(name, value));
    }

    /** Why a numeric setting is ignored, if it is. Kafka would refuse to make any client with such a value. */
    private static Optional<String> badNumber(String name, Object value) {
        ConfigDef.ConfigKey key = ProducerConfig.configDef()
                .configKeys()
                .getOrDefault(name, ConsumerConfig.configDef().configKeys().get(name));
        if (key == null || (key.type != ConfigDef.Type.INT && key.type != ConfigDef.Type.LONG)) {
            return Optional.empty();
        }
        try {
            Number number = (Number) ConfigDef.parseType(name, value, key.type);
            if (key.validator != null) {
                key.validator.ensureValid(name, number);
            }
            return Optional.ofNullable(BOUNDED.get(name))
                    .filter(range -> number.longValue() < range.least || number.longValue() > range.most)
                    .map(Range::reason);
        } catch (ConfigException e) {
            return Optional.of("it must be a whole number" + (key.validator == null ? "" : " in " + key.validator));
        }
    }

    private static long number(Map<String, Object> settings, String name, long otherwise) {
        Object value = settings.get(name);
        return value == null ? otherwise : Long.parseLong(value.toString().strip());
    }
}
