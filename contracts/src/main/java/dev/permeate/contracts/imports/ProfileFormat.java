package dev.permeate.contracts.imports;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.profile.WordOrder;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a profile with one tag on each line. Text from the file is always a JSON string, which is YAML too. */
public enum ProfileFormat {
    YAML,
    JSON;

    /** @param dialect null for tags with a table and an address */
    String write(String id, @Nullable Dialect dialect, Map<String, ImportedTag> tags) {
        String head = word("id") + ": " + quoted(id)
                + (dialect == null
                        ? ""
                        : (this == JSON ? ",\n  " : "\n") + word("dialect") + ": " + word(dialect.text()));
        Stream<String> entries =
                tags.entrySet().stream().map(tag -> entry(tag.getKey(), tag.getValue(), dialect != null));
        if (this == JSON) {
            return entries.collect(
                    Collectors.joining(",\n    ", "{\n  " + head + ",\n  \"tags\": [\n    ", "\n  ]\n}\n"));
        }
        String note =
                "# Every tag is read-only until you give it 'write: operate', 'tune', 'configure' or 'sequence'.\n";
        return entries.collect(Collectors.joining("\n  - ", note + head + "\ntags:\n  - ", "\n"));
    }

    private String entry(String name, ImportedTag tag, boolean typed) {
        StringJoiner fields = new StringJoiner(", ", "{", "}");
        BiConsumer<String, Object> put = (key, value) -> fields.add(word(key) + ": " + value);
        put.accept("name", quoted(name));
        put.accept("label", quoted(tag.label()));
        if (typed) {
            put.accept("at", quoted(tag.source()));
        } else {
            put.accept("table", word(tag.at().table().text()));
            put.accept("address", tag.at().address());
        }
        put.accept("type", word(tag.type().text()));
        if (tag.order() != WordOrder.ABCD) {
            put.accept("order", word(tag.order().name()));
        }
        Optional.ofNullable(tag.at().bit()).ifPresent(bit -> put.accept("bit", bit));
        if (tag.length() > 0) {
            put.accept("length", tag.length());
        }
        if (tag.scaling().scale().compareTo(BigDecimal.ONE) != 0) {
            put.accept("scale", tag.scaling().scale().toPlainString());
        }
        if (tag.scaling().offset().signum() != 0) {
            put.accept("offset", tag.scaling().offset().toPlainString());
        }
        ifAny(tag.scaling().unit()).ifPresent(unit -> put.accept("unit", unit));
        ifAny(tag.group()).ifPresent(group -> put.accept("group", group));
        ifAny(tag.description()).ifPresent(description -> put.accept("description", description));
        return fields.toString();
    }

    private String word(String word) {
        return this == JSON ? '"' + word + '"' : word;
    }

    private static Optional<String> ifAny(String text) {
        return text.isEmpty() ? Optional.empty() : Optional.of(quoted(text));
    }

    private static String quoted(String text) {
        return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    }
}
