package dev.permeate.contracts.imports;

import dev.permeate.contracts.address.LogixAddress;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.profile.TagType;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The tags in a Logix Designer export. Structures and arrays become one tag for each value in them. */
final class L5xTags {
    private static final int MAX_NESTING = 16;
    private static final int MAX_ELEMENTS = 1000;
    private static final int MAX_VISITS = 200_000;

    private static final Map<String, TagType> SIMPLE = Map.ofEntries(
            Map.entry("BOOL", TagType.BOOL),
            Map.entry("BIT", TagType.BOOL),
            Map.entry("SINT", TagType.INT8),
            Map.entry("INT", TagType.INT16),
            Map.entry("DINT", TagType.INT32),
            Map.entry("LINT", TagType.INT64),
            Map.entry("USINT", TagType.UINT8),
            Map.entry("UINT", TagType.UINT16),
            Map.entry("UDINT", TagType.UINT32),
            Map.entry("ULINT", TagType.UINT64),
            Map.entry("REAL", TagType.FLOAT32),
            Map.entry("LREAL", TagType.FLOAT64),
            Map.entry("STRING", TagType.STRING));

    /** A tag, or a member of a structure. */
    private record Declared(String name, String type, String dimensions, String description) {
        static Declared of(XmlElement element) {
            return new Declared(
                    element.attribute("Name"),
                    upper(element.attribute("DataType")),
                    element.attribute("Dimensions") + element.attribute("Dimension"),
                    element.all("Description").stream()
                            .map(XmlElement::text)
                            .findFirst()
                            .orElse(""));
        }
    }

    private final TagList tags;
    private final Map<String, List<Declared>> structures = new HashMap<>(Map.of(
            "TIMER", builtIn("EN", "TT", "DN"),
            "COUNTER", builtIn("CU", "CD", "DN", "OV", "UN")));

    /** The type of every simple value so far, by its address in capitals, for the aliases. */
    private final Map<String, TagType> known = new HashMap<>();

    private int visits;

    private L5xTags(TagList tags) {
        this.tags = tags;
    }

    static void read(String file, String text, TagList tags) {
        XmlElement root = XmlElement.parse(file, text);
        if (!root.name().equals("RSLogix5000Content")) {
            throw new InvalidFileException(
                    file, root.line(), "it is no L5X export, which begins with RSLogix5000Content");
        }
        root.all("Controller").forEach(new L5xTags(tags)::readController);
    }

    private static List<Declared> builtIn(String... bits) {
        return Stream.concat(
                        Stream.of("PRE", "ACC").map(name -> new Declared(name, "DINT", "", "")),
                        Stream.of(bits).map(name -> new Declared(name, "BOOL", "", "")))
                .toList();
    }

    private void readController(XmlElement controller) {
        for (XmlElement type : controller.all("DataTypes", "DataType")) {
            if (!type.attribute("Family").equals("StringFamily")) {
                define(type, type.all("Members", "Member"));
            }
        }
        for (XmlElement type : controller.all("AddOnInstructionDefinitions", "AddOnInstructionDefinition")) {
            define(type, type.all("Parameters", "Parameter"));
        }
        readScope("", controller);
        controller
                .all("Programs", "Program")
                .forEach(program -> readScope("Program:" + program.attribute("Name") + ".", program));
    }

    private void define(XmlElement type, List<XmlElement> members) {
        structures.put(
                upper(type.attribute("Name")),
                members.stream()
                        .filter(member -> !member.attribute("Hidden").equalsIgnoreCase("true") && isReadable(member))
                        .map(Declared::of)
                        .toList());
    }

    /** An InOut parameter only refers to a tag that lies elsewhere. */
    private static boolean isReadable(XmlElement element) {
        return !element.attribute("ExternalAccess").equalsIgnoreCase("None")
                && !element.attribute("Usage").equalsIgnoreCase("InOut");
    }

    private void readScope(String prefix, XmlElement scope) {
        Map<Boolean, List<XmlElement>> isAlias = scope.all("Tags", "Tag").stream()
                .collect(Collectors.partitioningBy(
                        tag -> !tag.attribute("AliasFor").isEmpty()));
        for (XmlElement tag : isAlias.getOrDefault(false, List.of())) {
            Declared declared = Declared.of(tag);
            if (isReadable(tag)) {
                add(tag.line(), prefix + declared.name(), declared, 0);
            } else {
                tags.warn(tag.line(), declared.name() + " is left out: it cannot be read from outside the controller");
            }
        }
        isAlias.getOrDefault(true, List.of()).stream()
                .filter(L5xTags::isReadable)
                .forEach(tag -> addAlias(prefix, tag));
    }

    private void addAlias(String prefix, XmlElement tag) {
        Declared alias = Declared.of(tag);
        String target = upper(tag.attribute("AliasFor"));
        TagType type = target.matches(".*\\.\\d+")
                ? TagType.BOOL
                : known.getOrDefault(upper(prefix) + target, known.get(target));
        if (type == null) {
            tags.warn(
                    tag.line(),
                    alias.name() + " is left out: the file gives no simple type for " + tag.attribute("AliasFor")
                            + ", its target");
        } else {
            addSimple(tag.line(), prefix + alias.name(), type, alias.description());
        }
    }

    private void add(int line, String at, Declared declared, int nesting) {
        List<String> indexes = indexes(declared.dimensions());
        TagType simple = SIMPLE.get(declared.type());
        List<Declared> members = structures.get(declared.type());
        if (++visits > MAX_VISITS || nesting > MAX_NESTING) {
            throw tags.refusal(
                    line,
                    "its structures nest more than " + MAX_NESTING + " deep, or have more than " + MAX_VISITS
                            + " members in all");
        } else if (simple == null && members == null) {
            tags.warn(
                    line,
                    at + " is left out: the type " + declared.type()
                            + " is not supported, or the file does not define it");
        } else if (indexes.isEmpty()) {
            tags.warn(
                    line,
                    at + " is left out: an array may have " + MAX_ELEMENTS
                            + " elements at most; add those that you need by hand");
        } else if (simple == TagType.BOOL && !indexes.equals(List.of(""))) {
            tags.warn(line, at + " is left out: an array of BOOL cannot be read");
        } else if (simple != null) {
            indexes.forEach(index -> addSimple(line, at + index, simple, declared.description()));
        } else if (members != null) {
            indexes.forEach(index ->
                    members.forEach(member -> add(line, at + index + "." + member.name(), member, nesting + 1)));
        }
    }

    private void addSimple(int line, String at, TagType type, String description) {
        known.put(upper(at), type);
        String label = at.replaceFirst("^Program:", "");
        tags.add(line, () -> {
            var unusedButChecked = LogixAddress.parse(at);
            return ImportedTag.typed(
                    line,
                    new FoundTag(
                            label, at, type, label.substring(0, Math.max(0, label.lastIndexOf('.'))), description));
        });
    }

    /** Such as {@code [0,1]} for each element; one empty text for a single value, and none if there are too many. */
    private static List<String> indexes(String dimensions) {
        List<String> indexes = List.of("");
        for (String size : dimensions.split("[ ,]+", -1)) {
            int count = size.isEmpty() ? 0 : size.matches("\\d{1,4}") ? Integer.parseInt(size) : MAX_ELEMENTS + 1;
            if (indexes.size() * count > MAX_ELEMENTS) {
                return List.of();
            } else if (count > 0) {
                indexes = indexes.stream()
                        .flatMap(outer -> IntStream.range(0, count).mapToObj(i -> outer + "," + i))
                        .toList();
            }
        }
        return indexes.stream()
                .map(index -> index.isEmpty() ? "" : "[" + index.substring(1) + "]")
                .toList();
    }

    private static String upper(String name) {
        return name.toUpperCase(Locale.ROOT);
    }
}
