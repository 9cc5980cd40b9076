package dev.permeate.contracts.load;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a JSON tree as YAML, with each entry of a list on a line of its own. */
public final class YamlText {
    private static final Pattern WORD = Pattern.compile("[A-Za-z_][\\w.-]*|\\d+(ms|s|m|h|d)|\\d+(\\.\\d+){3}");
    private static final Pattern NOT_TEXT = Pattern.compile("null|true|false|yes|no|on|off", Pattern.CASE_INSENSITIVE);
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF]");

    private YamlText() {}

    /** The lines of a mapping, one for each key and one for each entry of a list or mapping directly beneath. */
    public static List<String> lines(JsonNode mapping) {
        List<String> lines = new ArrayList<>();
        mapping.forEachEntry((key, value) -> {
            if (value.isEmpty()) {
                lines.add(text(key) + ": " + flow(value));
            } else {
                lines.add(text(key) + ":");
                if (value.isArray()) {
                    value.forEach(item -> lines.add("  - " + flow(item)));
                } else {
                    value.forEachEntry((name, item) -> lines.add("  " + text(name) + ": " + flow(item)));
                }
            }
        });
        return lines;
    }

    /** The whole value on one line. */
    public static String flow(JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .map(field -> text(field.getKey()) + ": " + flow(field.getValue()))
                    .collect(Collectors.joining(", ", "{", "}"));
        } else if (value.isArray()) {
            return value.valueStream().map(YamlText::flow).collect(Collectors.joining(", ", "[", "]"));
        }
        return value.isTextual() ? text(value.textValue()) : value.asText();
    }

    private static String text(String text) {
        if (WORD.matcher(text).matches() && !NOT_TEXT.matcher(text).matches()) {
            return text;
        }
        String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"");
        return '"'
                + UNPRINTABLE
                        .matcher(escaped)
                        .replaceAll(found ->
                                "\\\\u%04X".formatted((int) found.group().charAt(0)))
                + '"';
    }
}
