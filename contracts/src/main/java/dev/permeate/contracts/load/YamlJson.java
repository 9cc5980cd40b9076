package dev.permeate.contracts.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.permeate.contracts.message.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;

/** Turns a configuration file into a JSON tree that means the same to the loaders. */
public final class YamlJson {
    private static final Pattern JSON_LITERAL = Pattern.compile("true|false|-?(0|[1-9]\\d{0,17})(\\.\\d{1,15})?");

    private YamlJson() {}

    /** A number or a boolean only if JSON would write it back the same. So 0042 and 1.50 stay text, as a name needs. */
    public static JsonNode scalar(String text) {
        JsonNode literal = JSON_LITERAL.matcher(text).matches() ? parse(text) : null;
        return literal != null && literal.asText().equals(text) ? literal : TextNode.valueOf(text);
    }

    static JsonNode of(YamlNode node) {
        if (node instanceof YamlNode.Fields mapping) {
            ObjectNode object = Json.MAPPER.createObjectNode();
            mapping.fields().forEach((key, field) -> object.set(key, of(field.value())));
            return object;
        } else if (node instanceof YamlNode.Items list) {
            ArrayNode array = Json.MAPPER.createArrayNode();
            list.items().forEach(item -> array.add(of(item)));
            return array;
        } else if (node instanceof YamlNode.Scalar scalar) {
            return scalar.plain() ? scalar(scalar.text()) : TextNode.valueOf(scalar.text());
        }
        return NullNode.getInstance();
    }

    /** A parameter's default is the one value whose kind depends on its quotes, so there 0x10 must become a number. */
    static JsonNode ofProfile(YamlNode profile) {
        JsonNode tree = of(profile);
        YamlNode.Field parameters =
                profile instanceof YamlNode.Fields top ? top.fields().get("parameters") : null;
        if (parameters != null) {
            ((ObjectNode) tree).set("parameters", ofDefaults(parameters.value()));
        }
        return tree;
    }

    private static JsonNode ofDefaults(YamlNode node) {
        if (node instanceof YamlNode.Fields mapping) {
            ObjectNode object = Json.MAPPER.createObjectNode();
            mapping.fields().forEach((key, field) -> object.set(key, ofDefaults(field.value())));
            return object;
        }
        return Literals.any(new YamlValue(new Faults(""), "", 0, node, false))
                .filter(literal -> literal instanceof Number || literal instanceof Boolean)
                .map(literal -> parse(literal.toString()))
                .orElseGet(() -> of(node));
    }

    private static JsonNode parse(String literal) {
        try {
            return Json.MAPPER.readTree(literal);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
