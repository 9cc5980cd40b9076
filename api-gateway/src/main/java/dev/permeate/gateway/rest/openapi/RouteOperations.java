package dev.permeate.gateway.rest.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.FileBody;
import dev.permeate.gateway.rest.login.PublicPaths;
import dev.permeate.gateway.rest.openapi.SourceJavadoc.Comment;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.models.Operation;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.JandexReflection;
import org.jboss.jandex.MethodInfo;

/** Gives each operation the Javadoc of its method, and what all routes have in common. */
final class RouteOperations {
    private final Map<String, MethodInfo> methodsById = new HashMap<>();
    private final SourceJavadoc javadoc;

    RouteOperations(SourceJavadoc javadoc) {
        this.javadoc = javadoc;
    }

    /** SmallRye calls this for each route that it finds. */
    void begin(Operation operation, ClassInfo resource, MethodInfo method) {
        operation.setOperationId(method.name());
        if (methodsById.put(method.name(), method) != null) {
            throw new IllegalStateException(resource + " repeats the name of another route, " + method.name());
        }
    }

    void complete(ObjectNode document) {
        for (Map.Entry<String, JsonNode> path : document.get("paths").properties()) {
            for (JsonNode node : path.getValue().findParents("operationId")) {
                ObjectNode operation = (ObjectNode) node;
                MethodInfo method = Objects.requireNonNull(
                        methodsById.get(operation.get("operationId").asText()));
                Comment comment = javadoc.of(method.declaringClass().name().toString(), method.name());
                describe(operation, comment);
                operation
                        .path("parameters")
                        .forEach(parameter -> completeParameter((ObjectNode) parameter, method, comment));
                completeBody(operation, method);
                completeResponses(operation.withObjectProperty("responses"), comment);
                if (PublicPaths.isPublicRoute(path.getKey())) {
                    operation.putArray("security");
                }
            }
        }
    }

    /** The first sentence is the summary, and any others are the description. */
    private static void describe(ObjectNode operation, Comment comment) {
        String[] sentences = comment.lead()
                .orElseThrow(() ->
                        new IllegalStateException("The route " + operation.get("operationId") + " has no Javadoc"))
                .split("\\.( |$)", 2);
        operation.put("summary", sentences[0]);
        if (sentences.length > 1 && !sentences[1].isEmpty()) {
            operation.put("description", sentences[1]);
        }
    }

    /** A parameter is described by its method, or by the record of parameters that it is part of. */
    private void completeParameter(ObjectNode parameter, MethodInfo method, Comment comment) {
        Stream<Comment> records = method.parameterTypes().stream()
                .map(type -> type.name().toString())
                .filter(type -> type.startsWith("dev.permeate."))
                .map(type -> javadoc.of(type, ""));
        Stream.concat(Stream.of(comment), records)
                .flatMap(each -> each.tag("@param " + parameter.get("name").asText()).stream())
                .findFirst()
                .ifPresent(text -> parameter.put("description", text));
        // Resources declare a list only to see a parameter that is given twice. A client sends one text.
        ObjectNode schema = parameter.withObjectProperty("schema");
        schema.remove("items");
        if (schema.path("type").asText("array").equals("array")) {
            schema.put("type", "string");
        }
    }

    /**
     * SmallRye takes the RoutingContext for the body. It heeds {@code @RequestBodySchema} only beside {@code @Consumes},
     * which would have Quarkus refuse a request for its Content-Type.
     */
    private static void completeBody(ObjectNode operation, MethodInfo method) {
        operation.remove("requestBody");
        AnnotationInstance declared = method.annotation(RequestBodySchema.class);
        AnnotationInstance file = method.annotation(FileBody.class);
        if (file != null) {
            ObjectNode content =
                    operation.putObject("requestBody").put("required", true).putObject("content");
            for (String mediaType : file.value().asStringArray()) {
                content.putObject(mediaType).putObject("schema").put("type", "string");
            }
        } else if (declared != null
                && JandexReflection.loadRawType(declared.value().asClass()) == JsonNode.class) {
            operation
                    .putObject("requestBody")
                    .put("required", true)
                    .putObject("content")
                    .putObject(ApiJson.MEDIA_TYPE)
                    .putObject("schema")
                    .put("type", "object")
                    .put("additionalProperties", true);
        } else if (declared != null) {
            String record =
                    JandexReflection.loadRawType(declared.value().asClass()).getSimpleName();
            operation
                    .putObject("requestBody")
                    .putObject("content")
                    .putObject(ApiJson.MEDIA_TYPE)
                    .putObject("schema")
                    .put("$ref", RecordSchemas.SCHEMAS + record);
        }
    }

    private static void completeResponses(ObjectNode responses, Comment comment) {
        for (Map.Entry<String, JsonNode> entry : responses.properties()) {
            ObjectNode response = (ObjectNode) entry.getValue();
            if (entry.getKey().startsWith("2")) {
                comment.tag("@return").ifPresent(text -> response.put("description", text));
            } else if (!response.has("content") && !response.has("$ref")) {
                response.put("$ref", "#/components/responses/Problem");
            }
            // The record that a method returns describes only its JSON, not its CSV or its events.
            response.path("content")
                    .propertyStream()
                    .filter(content -> !content.getKey().equals(ApiJson.MEDIA_TYPE))
                    .forEach(content -> ((ObjectNode) content.getValue())
                            .putObject("schema")
                            .put("type", "string"));
        }
        responses.putObject("default").put("$ref", "#/components/responses/Problem");
    }
}
