package dev.permeate.systemtests.api;

import static dev.permeate.systemtests.harness.Rest.expect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.restassured.specification.RequestSpecification;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Holds replies against the OpenAPI document that the gateway serves. */
final class Documented {
    private final JsonNode document;

    Documented(RequestSpecification gateway, String path) {
        document = expect(200, gateway.get(path));
    }

    /** The paths, as the document writes them, that take the method. */
    List<String> paths(String method) {
        return document.get("paths")
                .propertyStream()
                .filter(path -> path.getValue().has(method))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The fields of a GET's reply that the document lacks, and the required ones that the reply lacks. */
    List<String> differences(String path, JsonNode reply) {
        List<String> found = new ArrayList<>();
        JsonNode schema = document.get("paths").get(path).at("/get/responses/200/content/application~1json/schema");
        compare(path, schema, reply, found);
        return found;
    }

    private void compare(String at, JsonNode schema, JsonNode value, List<String> found) {
        List<JsonNode> parts = parts(schema);
        value.valueStream()
                .filter(item -> value.isArray())
                .forEach(item -> compare(at + "[]", first(parts, "/items"), item, found));
        if (!value.isObject()) {
            return;
        }
        parts.stream()
                .flatMap(part -> part.path("required").valueStream())
                .filter(name -> !value.has(name.asText()))
                .forEach(name -> found.add(at + " lacks " + name));
        JsonNode others = first(parts, "/additionalProperties");
        boolean open = others.isMissingNode() && first(parts, "/properties").isMissingNode();
        for (Map.Entry<String, JsonNode> field : value.properties()) {
            JsonNode own = first(parts, "/properties/" + field.getKey());
            if (own.isMissingNode() && others.isMissingNode() && !open) {
                found.add(at + " has the undocumented " + field.getKey());
            }
            compare(at + "." + field.getKey(), own.isMissingNode() ? others : own, field.getValue(), found);
        }
    }

    private List<JsonNode> parts(JsonNode schema) {
        if (schema.has("$ref")) {
            return parts(document.at(schema.get("$ref").asText().substring(1)));
        }
        List<JsonNode> parts = new ArrayList<>(List.of(schema));
        schema.path("allOf").forEach(part -> parts.addAll(parts(part)));
        // A record that may be null is written as "any of" it and null.
        schema.path("anyOf").forEach(part -> parts.addAll(parts(part)));
        return parts;
    }

    private static JsonNode first(List<JsonNode> parts, String pointer) {
        return parts.stream()
                .map(part -> part.at(pointer))
                .filter(node -> !node.isMissingNode())
                .findFirst()
                .orElse(MissingNode.getInstance());
    }
}
