package dev.permeate.contracts.revision;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.load.SealedText;
import dev.permeate.contracts.load.YamlText;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in sentences how two documents differ. They have the shape that {@link ThreeWayMerge} takes. */
public final class ChangeList {
    private static final int MAX_VALUE_CHARS = 80;

    private ChangeList() {}

    /** @param names what to call an entry, given its section and its id */
    public static List<String> between(JsonNode before, JsonNode after, BinaryOperator<String> names) {
        List<String> changes = new ArrayList<>();
        for (String section : keys(before, after)) {
            JsonNode old = before.path(section);
            JsonNode now = after.path(section);
            if (!old.isObject() && !now.isObject()) {
                values(section, old, now).forEach(change -> changes.add("Changed " + change));
                continue;
            }
            for (String id : keys(old, now)) {
                if (!old.has(id) || !now.has(id)) {
                    changes.add((now.has(id) ? "Added " : "Removed ") + names.apply(section, id));
                } else if (!old.path(id).equals(now.path(id))) {
                    changes.add("Changed " + names.apply(section, id) + ": "
                            + values("", old.path(id), now.path(id)).collect(Collectors.joining(", ")));
                }
            }
        }
        return changes;
    }

    private static Stream<String> values(String path, JsonNode old, JsonNode now) {
        if (old.equals(now)) {
            return Stream.empty();
        } else if (Stream.of(old, now).allMatch(node -> node.isObject() || node.isMissingNode())
                && old.size() + now.size() > 0) {
            return keys(old, now).stream()
                    .flatMap(key -> values(path.isEmpty() ? key : path + "." + key, old.path(key), now.path(key)));
        }
        String from = old.isMissingNode() ? "(not set)" : YamlText.flow(old);
        String to = now.isMissingNode() ? "(not set)" : YamlText.flow(now);
        boolean shown = !SealedText.isSealed(old.asText())
                && !SealedText.isSealed(now.asText())
                && Math.max(from.length(), to.length()) <= MAX_VALUE_CHARS;
        return Stream.of(shown ? path + " from " + from + " to " + to : path);
    }

    private static Set<String> keys(JsonNode first, JsonNode second) {
        Set<String> keys = new LinkedHashSet<>();
        first.fieldNames().forEachRemaining(keys::add);
        second.fieldNames().forEachRemaining(keys::add);
        return keys;
    }
}
