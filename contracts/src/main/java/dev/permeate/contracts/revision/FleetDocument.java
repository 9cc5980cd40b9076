package dev.permeate.contracts.revision;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.message.Json;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fleet as it is written: the keys of a fleet file, with each profile in place of its file's name. It never changes,
 * and so its trees must not be changed either.
 */
public final class FleetDocument {
    public static final String UNITS = "units";
    public static final String PROFILES = "profiles";
    public static final String NOTIFICATIONS = "notifications";
    public static final String DEFAULT_UNIT = "default_unit";
    public static final FleetDocument EMPTY = of(Json.MAPPER.createObjectNode());

    private static final List<String> TEXT_KEYS = List.of("id", "name", "host", "site", "profile");

    private final ObjectNode tree;

    private FleetDocument(ObjectNode tree) {
        this.tree = tree;
    }

    /** Keys that a fleet file does not have are left out. */
    public static FleetDocument of(JsonNode given) {
        ObjectNode tree = Json.MAPPER.createObjectNode();
        if (given.hasNonNull(DEFAULT_UNIT)) {
            tree.put(DEFAULT_UNIT, given.path(DEFAULT_UNIT).asText());
        }
        tree.putArray(UNITS)
                .addAll(given.path(UNITS)
                        .valueStream()
                        .map(FleetDocument::withTextKeys)
                        .toList());
        Stream.of(NOTIFICATIONS, PROFILES)
                .forEach(list -> tree.putArray(list)
                        .addAll(given.path(list).valueStream().toList()));
        return new FleetDocument(tree);
    }

    /** So that a unit named 7 is the same whether a file, a sheet or a request names it. */
    private static JsonNode withTextKeys(JsonNode unit) {
        List<String> numeric = TEXT_KEYS.stream()
                .filter(key -> unit.path(key).isNumber() || unit.path(key).isBoolean())
                .toList();
        if (numeric.isEmpty()) {
            return unit;
        }
        ObjectNode copy = unit.deepCopy();
        numeric.forEach(key -> copy.put(key, unit.path(key).asText()));
        return copy;
    }

    public JsonNode tree() {
        return tree;
    }

    /** @param list {@link #UNITS}, {@link #PROFILES} or {@link #NOTIFICATIONS} */
    public List<JsonNode> entries(String list) {
        return tree.path(list).valueStream().toList();
    }

    /** A copy of the units or the profiles, in their order. */
    public Map<String, JsonNode> byId(String list) {
        Map<String, JsonNode> entries = new LinkedHashMap<>();
        tree.path(list).forEach(entry -> entries.put(entry.path("id").asText(), entry));
        return entries;
    }

    public FleetDocument with(String list, Collection<? extends JsonNode> entries) {
        ObjectNode changed = Json.MAPPER.createObjectNode().setAll(tree);
        changed.putArray(list).addAll(entries);
        return of(changed);
    }

    /** A unit or profile takes the place of the one with its id, or else comes last. */
    public FleetDocument withEntry(String list, JsonNode entry) {
        Map<String, JsonNode> entries = byId(list);
        entries.put(entry.path("id").asText(), entry);
        return with(list, entries.values());
    }

    public FleetDocument withoutEntry(String list, String id) {
        Map<String, JsonNode> entries = byId(list);
        entries.remove(id);
        return with(list, entries.values()).withoutUnknownUnits();
    }

    public FleetDocument sealed(TargetSecrets secrets) {
        return with(
                NOTIFICATIONS,
                entries(NOTIFICATIONS).stream().map(secrets::seal).toList());
    }

    /** This document, with what was changed from {@code base} to {@code edited}. The result may have faults. */
    public FleetDocument merging(FleetDocument base, FleetDocument edited) {
        if (equals(base)) {
            return edited;
        }
        return of(ThreeWayMerge.of(base.keyed(), edited.keyed(), keyed())).withoutUnknownUnits();
    }

    public List<String> changesTo(FleetDocument after) {
        List<String> changes = ChangeList.between(keyed(), after.keyed(), (list, id) -> switch (list) {
            case UNITS -> "unit " + id;
            case PROFILES -> "profile " + id;
            default -> "the notification target " + id.replaceFirst(" #\\d+$", "");
        });
        return changes.isEmpty() && !equals(after) ? List.of("Changed the order") : changes;
    }

    /** A target that has no unit left goes, since one that names none would hear of them all. */
    private FleetDocument withoutUnknownUnits() {
        Set<String> ids = byId(UNITS).keySet();
        List<JsonNode> targets = new ArrayList<>();
        for (JsonNode target : entries(NOTIFICATIONS)) {
            ObjectNode kept = target.deepCopy();
            if (!(kept.get(UNITS) instanceof ArrayNode named)
                    || !named.removeIf(id -> !ids.contains(id.asText())).isEmpty()) {
                targets.add(kept);
            }
        }
        FleetDocument tidy = with(NOTIFICATIONS, targets);
        if (!ids.contains(tree.path(DEFAULT_UNIT).asText())) {
            tidy.tree.remove(DEFAULT_UNIT);
        }
        return tidy;
    }

    /** A target has no id, so it goes by its address, and by its number among the targets with that address. */
    private ObjectNode keyed() {
        ObjectNode keyed = Json.MAPPER.createObjectNode().setAll(tree);
        Stream.of(UNITS, PROFILES).forEach(list -> keyed.putObject(list).setAll(byId(list)));
        ObjectNode targets = keyed.putObject(NOTIFICATIONS);
        Map<String, Integer> counts = new HashMap<>();
        for (JsonNode target : entries(NOTIFICATIONS)) {
            String webhook = target.path("webhook").asText();
            String address = target.path("email").asText()
                    + target.path("webhook_env").asText()
                    + (webhook.isEmpty()
                            ? ""
                            : "webhook " + Access.digest(webhook).substring(0, 8));
            targets.set(address + " #" + counts.merge(address, 1, Integer::sum), target);
        }
        return keyed;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FleetDocument document && tree.equals(document.tree);
    }

    @Override
    public int hashCode() {
        return tree.hashCode();
    }
}
