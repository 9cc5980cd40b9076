package dev.permeate.gateway.rest.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.permeate.contracts.message.Json;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A request's JSON object, read strictly: nothing that reaches a PLC is guessed at or coerced. */
public final class JsonBody {
    private static final ObjectReader READER = Json.MAPPER
            .reader()
            .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private final JsonNode fields;

    private JsonBody(JsonNode fields) {
        this.fields = fields;
    }

    /** No body at all counts as an empty object. */
    public static JsonBody parse(byte[] bytes) {
        JsonNode tree;
        try {
            tree = READER.readTree(bytes);
        } catch (JsonProcessingException e) {
            throw RefusedException.badRequest("The body is not valid JSON: " + e.getOriginalMessage());
        } catch (IOException | NumberFormatException e) {
            throw RefusedException.badRequest("The body is not valid JSON: " + e.getMessage());
        }
        if (!tree.isObject() && !tree.isMissingNode()) {
            throw RefusedException.badRequest("The body must be a JSON object");
        }
        return new JsonBody(tree);
    }

    /** Refuses any other field, since a misspelt one would otherwise change the request's meaning unnoticed. */
    public JsonBody only(String... known) {
        List<String> names = List.of(known);
        fields.fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                throw RefusedException.badRequest("Unknown field '" + name + "'; this request takes "
                        + (names.isEmpty() ? "none" : String.join(", ", names)));
            }
        });
        return this;
    }

    /** All of it, for a body whose keys someone else checks. */
    public JsonNode tree() {
        return fields.isObject() ? fields : Json.MAPPER.createObjectNode();
    }

    /** Empty if the field is missing or null. */
    public Optional<JsonNode> field(String name) {
        return Optional.ofNullable(fields.get(name)).filter(node -> !node.isNull());
    }

    /** False if the field is missing or null. */
    public boolean flag(String name) {
        Optional<JsonNode> node = field(name);
        if (node.isPresent() && !node.get().isBoolean()) {
            throw RefusedException.badRequest("'" + name + "' must be true or false");
        }
        return node.isPresent() && node.get().booleanValue();
    }

    public Optional<Double> number(String name) {
        return field(name).map(node -> {
            if (!node.isNumber()) {
                throw RefusedException.badRequest("'" + name + "' must be a number");
            }
            return node.doubleValue();
        });
    }

    public Optional<JsonBody> object(String name) {
        return field(name).map(node -> {
            if (!node.isObject()) {
                throw RefusedException.badRequest("'" + name + "' must be a JSON object");
            }
            return new JsonBody(node);
        });
    }

    public Optional<List<String>> texts(String name) {
        return field(name).map(node -> {
            if (!node.isArray() || !node.valueStream().allMatch(JsonNode::isTextual)) {
                throw RefusedException.badRequest("'" + name + "' must be a list of strings");
            }
            return node.valueStream().map(JsonNode::textValue).toList();
        });
    }

    public Optional<String> text(String name) {
        return field(name).map(node -> {
            if (!node.isTextual()) {
                throw RefusedException.badRequest("'" + name + "' must be a string");
            }
            return node.textValue();
        });
    }
}
