package dev.permeate.contracts.revision;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.message.Json;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Carries an edit over to a document that has changed meanwhile. The document is an object of sections, and a section is
 * an object of entries by id. Only the keys that the edit touched change. A list counts as one value.
 */
public final class ThreeWayMerge {
    /** How deep an entry lies. */
    private static final int ENTRY = 2;

    private ThreeWayMerge() {}

    /** None of the three is changed, though the result may share parts with them. */
    public static ObjectNode of(JsonNode base, JsonNode edited, JsonNode current) {
        return fields(base, edited, current, 0);
    }

    private static ObjectNode fields(JsonNode base, JsonNode edited, JsonNode current, int depth) {
        ObjectNode merged = Json.MAPPER.createObjectNode();
        for (String key : order(base, edited, current)) {
            JsonNode value = value(base.path(key), edited.path(key), current.path(key), depth + 1);
            if (!value.isMissingNode()) {
                merged.set(key, value);
            }
        }
        return merged;
    }

    private static JsonNode value(JsonNode base, JsonNode edited, JsonNode current, int depth) {
        if (depth < ENTRY && edited.isObject()) {
            return fields(base, edited, current, depth);
        } else if (base.equals(edited)) {
            return current;
        } else if (depth == ENTRY && (edited.isMissingNode() || current.isMissingNode())) {
            // An entry that was removed on either side stays removed.
            return base.isMissingNode() ? edited : Json.MAPPER.missingNode();
        } else if (Stream.of(base, edited, current).allMatch(node -> node.isObject() || node.isMissingNode())) {
            ObjectNode merged = fields(base, edited, current, depth);
            return merged.isEmpty() && edited.isMissingNode() ? edited : merged;
        }
        return edited;
    }

    /** The edit's order counts if it has moved anything. Otherwise its new keys follow the current ones. */
    private static Set<String> order(JsonNode base, JsonNode edited, JsonNode current) {
        List<String> kept = keys(edited).stream().filter(base::has).toList();
        boolean moved = !kept.equals(keys(base).stream().filter(edited::has).toList())
                || !kept.equals(keys(edited).subList(0, kept.size()));
        Set<String> order = new LinkedHashSet<>(keys(moved ? edited : current));
        order.addAll(keys(moved ? current : edited));
        return order;
    }

    private static List<String> keys(JsonNode object) {
        return object.propertyStream().map(Map.Entry::getKey).toList();
    }
}
