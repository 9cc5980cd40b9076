package dev.permeate.contracts.message;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JSON of the topics: snake_case keys, ISO 8601 times, no nulls, unknown fields ignored. */
public final class Json {
    private static final int MAX_NESTING = 32;

    /** Shared: never reconfigure it. */
    public static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_NESTING)
                            .build())
                    .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
                    .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                    .build())
            .addModule(new JavaTimeModule())
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .defaultPropertyInclusion(
                    JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .build();

    private Json() {}

    public static byte[] write(Object value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(
                    "Cannot write " + value.getClass().getName() + " as JSON", e);
        }
    }

    /** Reads a record and checks that every field not marked nullable is there. */
    public static <T> T read(byte @Nullable [] json, Class<T> type) throws UnreadableMessageException {
        try {
            T value = json == null ? null : MAPPER.readValue(json, type);
            if (value == null) {
                throw new UnreadableMessageException("the record is empty");
            }
            RequiredFields.check(value);
            return value;
        } catch (JsonProcessingException e) {
            throw new UnreadableMessageException(String.valueOf(e.getOriginalMessage()));
        } catch (IOException e) {
            throw new UnreadableMessageException(e.toString());
        }
    }

    /** The same for a part of a message that was kept as a tree. */
    public static <T> T read(JsonNode tree, Class<T> type) throws UnreadableMessageException {
        return read(write(tree), type);
    }

    /**
     * Does now what the first reading or writing of these types, and of all within them, would have to do. That takes
     * tenths of a second, and the first may be a stop.
     */
    public static void prepare(Class<?>... types) {
        Set<Class<?>> seen = new HashSet<>();
        Deque<Type> open = new ArrayDeque<>(List.of(types));
        while (!open.isEmpty()) {
            Type next = open.remove();
            if (next instanceof ParameterizedType generic) {
                open.addAll(List.of(generic.getActualTypeArguments()));
            } else if (next instanceof Class<?> type && seen.add(type)) {
                if (type.isRecord()) {
                    Stream.of(type.getRecordComponents()).forEach(field -> open.add(field.getGenericType()));
                } else if (type.isSealed()) {
                    open.addAll(List.of(type.getPermittedSubclasses()));
                }
                // Each of these fills the mapper's caches as it is made.
                var unusedReader = MAPPER.readerFor(type);
                var unusedWriter = MAPPER.writerFor(type);
            }
        }
    }

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }
}
