package dev.permeate.contracts.load;

import dev.permeate.contracts.load.YamlNode.Field;
import dev.permeate.contracts.load.YamlNode.Fields;
import dev.permeate.contracts.load.YamlNode.Items;
import dev.permeate.contracts.load.YamlNode.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays a profile over the one that it {@code extends}, so that the readers see one whole profile. */
final class ProfileExtension {
    static final String KEY = "extends";
    private static final int MAX_ANCESTORS = 8;

    /** The key that tells the entries of each list apart. */
    private static final Map<String, String> IDENTITIES =
            Map.of("tags", "name", "alarms", "id", "maintenance", "id", "sequences", "command");

    private ProfileExtension() {}

    /**
     * @param others the fleet's other profiles, by id
     * @throws InvalidFileException if there is no profile to extend, since every name from it would be a further fault
     */
    static YamlNode resolve(YamlFile file, Map<String, YamlNode> others) {
        return resolve(file.node(), file.name(), others, 0);
    }

    private static YamlNode resolve(YamlNode node, String file, Map<String, YamlNode> others, int ancestors) {
        if (!(node instanceof Fields own) || !own.fields().containsKey(KEY)) {
            return node;
        }
        int line = Objects.requireNonNull(own.fields().get(KEY)).line();
        String id = textOf(own, KEY);
        YamlNode parent = ProfileLoader.BUILT_IN_IDS.contains(id)
                ? ProfileLoader.resource(id).node()
                : others.get(id);
        if (parent == null) {
            throw new InvalidFileException(
                    file,
                    line,
                    "extends: unknown profile " + Spelling.quote(id) + "; expected "
                            + String.join(", ", ProfileLoader.BUILT_IN_IDS) + ", or another profile of the same fleet");
        } else if (ancestors == MAX_ANCESTORS) {
            throw new InvalidFileException(
                    file,
                    line,
                    "extends: the profiles extend one another in a circle, or more than " + MAX_ANCESTORS + " deep");
        }
        Map<String, Field> base =
                new LinkedHashMap<>(((Fields) resolve(atLine(parent, line), file, others, ancestors + 1)).fields());
        base.remove("id");
        own.fields()
                .forEach((key, field) -> base.merge(
                        key,
                        field,
                        (old, given) -> new Field(given.line(), overlaySection(key, old.value(), given.value()))));
        return new Fields(own.line(), base);
    }

    private static YamlNode overlaySection(String key, YamlNode old, YamlNode given) {
        String identity = IDENTITIES.get(key);
        if (given instanceof YamlNode.Empty) {
            return old;
        } else if (identity != null && old instanceof Items before && given instanceof Items after) {
            return key.equals("sequences") ? replaceCommands(before, after) : overlayEntries(identity, before, after);
        }
        return overlay(old, given);
    }

    private static YamlNode overlay(YamlNode old, YamlNode given) {
        if (!(old instanceof Fields before) || !(given instanceof Fields after)) {
            return given;
        }
        Map<String, Field> fields = new LinkedHashMap<>(before.fields());
        if (ParameterReader.DEFAULT_KEYS.stream().anyMatch(after.fields()::containsKey)) {
            ParameterReader.DEFAULT_KEYS.forEach(fields::remove);
        }
        after.fields()
                .forEach((key, field) ->
                        fields.merge(key, field, (was, now) -> new Field(now.line(), overlayValue(was.value(), now))));
        return new Fields(after.line(), fields);
    }

    /** A parameter that is given a new default keeps its limits, and one that is given limits keeps its default. */
    private static YamlNode overlayValue(YamlNode old, Field given) {
        if (old instanceof Fields limited
                && given.value() instanceof Scalar
                && ParameterReader.DEFAULT_KEYS.stream().anyMatch(limited.fields()::containsKey)) {
            return overlay(old, new Fields(given.line(), Map.of("default", given)));
        } else if (old instanceof Scalar && given.value() instanceof Fields) {
            return overlay(new Fields(given.line(), Map.of("default", new Field(given.line(), old))), given.value());
        }
        return overlay(old, given.value());
    }

    private static YamlNode overlayEntries(String identity, Items before, Items after) {
        List<YamlNode> entries = new ArrayList<>(before.items());
        Map<String, Integer> places = new HashMap<>();
        IntStream.range(0, entries.size()).forEach(i -> places.put(textOf(entries.get(i), identity), i));
        for (YamlNode entry : after.items()) {
            // Each place is used once, so that an entry which is given twice is still a fault.
            Integer place = places.remove(textOf(entry, identity));
            if (place == null) {
                entries.add(entry);
            } else {
                entries.set(place, overlay(entries.get(place), entry));
            }
        }
        return new Items(after.line(), entries);
    }

    /** The sequences of one command belong together, and a mixture of old and new steps would be nobody's design. */
    private static YamlNode replaceCommands(Items before, Items after) {
        Set<String> replaced =
                after.items().stream().map(item -> textOf(item, "command")).collect(Collectors.toSet());
        return new Items(
                after.line(),
                Stream.concat(
                                before.items().stream().filter(item -> !replaced.contains(textOf(item, "command"))),
                                after.items().stream())
                        .toList());
    }

    /** Empty if the node has no such text. */
    static String textOf(YamlNode node, String key) {
        Field field = node instanceof Fields entry ? entry.fields().get(key) : null;
        return field != null && field.value() instanceof Scalar scalar ? scalar.text() : "";
    }

    /** A fault in an inherited part is reported at the line of {@code extends}, since its own line is in another file. */
    private static YamlNode atLine(YamlNode node, int line) {
        if (node instanceof Fields mapping) {
            Map<String, Field> fields = new LinkedHashMap<>();
            mapping.fields().forEach((key, field) -> fields.put(key, new Field(line, atLine(field.value(), line))));
            return new Fields(line, fields);
        } else if (node instanceof Items list) {
            return new Items(
                    line, list.items().stream().map(item -> atLine(item, line)).toList());
        }
        return node instanceof Scalar scalar
                ? new Scalar(line, scalar.text(), scalar.plain())
                : new YamlNode.Empty(line);
    }
}
