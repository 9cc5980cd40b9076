package dev.permeate.gateway.rest.openapi;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.fleet.WebhookStyle;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.profile.WriteClass;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.Index;
import org.jboss.jandex.JandexReflection;
import org.jspecify.annotations.Nullable;

/** Adds to SmallRye's schemas what it cannot see in a record: which fields may be null or absent, and the Javadoc. */
final class RecordSchemas {
    static final String SCHEMAS = "#/components/schemas/";

    /** Any other schema has its record's name, without the ending "View". */
    private static final Map<String, String> NAMES = Map.of(
            "AlarmAction$Kind", "AlarmAction",
            "AlarmState", "Alarm",
            "CommandState", "Command",
            "Details", "AlarmActionDetails",
            "Instant", "Time",
            "JournalEntry", "Event",
            "MembraneHealth", "Membrane",
            "Step", "LoggedStep");

    /** Records have schemas of their own, and so do these. Any other type is written out where it is used. */
    private static final Set<String> OWN_SCHEMAS = Set.of("Aggregate", "AlarmAction", "Link", "Role", "Status", "Time");

    /** The values of the fields whose Java type allows more than the API ever sends. */
    private static final Map<String, List<String>> CHOICES = Map.of(
            "Event.kind", texts(Event.Kind.values()),
            "LoggedRun.initiated_by", texts(Operation.Origin.values()),
            "Operation.status", texts(Operation.Activity.Phase.values(), "idle"),
            "Tag.write", texts(new Named[] {WriteClass.OPERATE, WriteClass.TUNE, WriteClass.CONFIGURE}),
            "TargetAnswer.format", texts(WebhookStyle.Format.values(), "email"));

    private final Index index;
    private final SourceJavadoc javadoc;

    RecordSchemas(Index index, SourceJavadoc javadoc) {
        this.index = index;
        this.javadoc = javadoc;
    }

    void complete(ObjectNode document) {
        ObjectNode scanned = document.withObject("/components/schemas");
        ObjectNode completed = document.withObjectProperty("components").objectNode();
        Set<String> requests = document.findValues("requestBody").stream()
                .flatMap(body -> body.findValuesAsText("$ref").stream())
                .collect(Collectors.toSet());
        for (JsonNode reference : document.findParents("$ref")) {
            resolve((ObjectNode) reference, scanned);
        }
        for (Map.Entry<String, JsonNode> entry : scanned.properties()) {
            String name = entry.getKey();
            ObjectNode schema = (ObjectNode) entry.getValue();
            if (schema.has("properties")) {
                completeRecord(name, schema, requests.contains(SCHEMAS + name));
            }
            if (!isWrittenOut(name, schema) && completed.replace(publicName(name), schema) != null) {
                throw new IllegalStateException("Two schemas have the name " + publicName(name));
            }
        }
        document.withObjectProperty("components").set("schemas", completed);
        for (JsonNode body : document.findValues("requestBody")) {
            if (!body.has("required")) {
                JsonNode schema = document.at(body.findValue("$ref").asText().substring(1));
                ((ObjectNode) body).put("required", schema.has("required") || schema.has("minProperties"));
            }
        }
    }

    private static void resolve(ObjectNode reference, ObjectNode schemas) {
        String name = reference.get("$ref").asText().replace(SCHEMAS, "");
        if (schemas.get(name) instanceof ObjectNode target) {
            reference.remove(List.of("$ref", "type"));
            if (isWrittenOut(name, target)) {
                reference.setAll(target.deepCopy());
            } else {
                reference.put("$ref", SCHEMAS + publicName(name));
            }
        }
    }

    private static boolean isWrittenOut(String name, JsonNode schema) {
        return !schema.has("properties") && !OWN_SCHEMAS.contains(publicName(name));
    }

    private static String publicName(String scannedName) {
        String simpleName = scannedName.substring(scannedName.lastIndexOf('.') + 1);
        return NAMES.getOrDefault(simpleName, simpleName.replaceFirst("View$", ""));
    }

    /** A reply has every field, null or not, unless Jackson is told otherwise. A request may leave out nulls and flags. */
    private void completeRecord(String name, ObjectNode schema, boolean isRequest) {
        Class<?> type = recordOf(name, schema);
        javadoc.of(type.getName(), "").lead().ifPresent(text -> schema.put("description", text));
        fields(type).forEach((key, field) -> {
            ObjectNode property = schema.withObjectProperty("properties").withObjectProperty(key);
            markTagValue(property, field);
            List<String> choices = CHOICES.get(publicName(name) + "." + key);
            if (choices != null) {
                choices.forEach(property.putArray("enum")::add);
            }
            boolean nullable = field.getAnnotatedType().isAnnotationPresent(Nullable.class);
            boolean optional = isRequest
                    ? nullable || field.getType() == boolean.class
                    : field.getAccessor().isAnnotationPresent(JsonInclude.class);
            if (!optional) {
                schema.withArrayProperty("required").add(key);
            }
            if (!optional && nullable) {
                allowNull(property);
            }
            javadoc.of(field.getDeclaringRecord().getName(), "")
                    .tag("@param " + field.getName())
                    .ifPresent(text -> property.put("description", text));
        });
    }

    /** In this API an {@code Object} is always a tag's value. */
    private static void markTagValue(ObjectNode property, RecordComponent field) {
        if (field.getType() == Object.class) {
            property.removeAll().put("$ref", SCHEMAS + "Value");
        } else if (field.getGenericType() instanceof ParameterizedType map
                && List.of(map.getActualTypeArguments()).equals(List.of(String.class, Object.class))) {
            property.putObject("additionalProperties").put("$ref", SCHEMAS + "Value");
        }
    }

    private static void allowNull(ObjectNode property) {
        if (property.has("$ref")) {
            ObjectNode reference = property.deepCopy();
            property.removeAll().putArray("anyOf").add(reference).addObject().put("type", "null");
            return;
        }
        JsonNode type = property.get("type");
        property.putArray("type").add(type).add("null");
        if (property.has("enum")) {
            property.withArrayProperty("enum").addNull();
        }
    }

    /** SmallRye does not say which class a schema came from, and several records may share a simple name. */
    private Class<?> recordOf(String name, JsonNode schema) {
        Set<String> keys =
                schema.get("properties").propertyStream().map(Map.Entry::getKey).collect(Collectors.toSet());
        List<Class<?>> found = index.getKnownClasses().stream()
                .filter(ClassInfo::isRecord)
                .filter(type -> type.simpleName().equals(name))
                .<Class<?>>map(JandexReflection::loadClass)
                .filter(type -> fields(type).keySet().equals(keys))
                .toList();
        if (found.size() != 1) {
            throw new IllegalStateException(
                    "One record must be named " + name + " and have the fields " + keys + ", but these do: " + found);
        }
        return found.get(0);
    }

    /** By their names in JSON. */
    private static Map<String, RecordComponent> fields(Class<?> type) {
        Map<String, RecordComponent> fields = new LinkedHashMap<>();
        for (RecordComponent field : type.getRecordComponents()) {
            JsonProperty renamed = field.getAccessor().getAnnotation(JsonProperty.class);
            if (field.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                fields.putAll(fields(field.getType()));
            } else if (renamed != null) {
                fields.put(renamed.value(), field);
            } else {
                fields.put(PropertyNamingStrategies.SnakeCaseStrategy.INSTANCE.translate(field.getName()), field);
            }
        }
        return fields;
    }

    private static List<String> texts(Named[] constants, String... others) {
        return Stream.concat(Stream.of(constants).map(Named::text), Stream.of(others))
                .toList();
    }
}
