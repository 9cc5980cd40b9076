package dev.permeate.contracts.imports;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.contracts.load.YamlJson;
import dev.permeate.contracts.message.Json;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column of a sheet of units. It is one of a unit's keys, or one entry of a key that holds several, such as
 * {@code parameters.tds_high}.
 *
 * @param entry null for the whole key
 */
record UnitColumn(String key, @Nullable String entry) {
    private static final Set<String> LISTS = Set.of("path", "stop_on", "endpoints", "tolerate");
    private static final Set<String> ONE_OR_LIST = Set.of("write_function", "server_certificate");
    private static final Set<String> MAPPINGS = Set.of("parameters", "inputs", "nameplate");
    private static final Set<String> NUMERIC = Set.of(
            "port",
            "unit_id",
            "scan",
            "timeout",
            "max_run",
            "parameters",
            "baud",
            "stop_bits",
            "rack",
            "slot",
            "request_gap",
            "connect_delay",
            "write_function");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("-?\\d+,\\d+\\s*[a-z]{0,2}");
    private static final Pattern MAY_BE_THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");

    /** The words of Excel and LibreOffice in the languages that turn a typed true or false into their own. */
    private static final Map<String, Boolean> FLAGS = Map.ofEntries(
            Map.entry("true", true),
            Map.entry("false", false),
            Map.entry("wahr", true),
            Map.entry("falsch", false),
            Map.entry("vrai", true),
            Map.entry("faux", false),
            Map.entry("verdadero", true),
            Map.entry("verdadeiro", true),
            Map.entry("vero", true),
            Map.entry("falso", false),
            Map.entry("waar", true),
            Map.entry("onwaar", false));

    /** @throws IllegalArgumentException if no unit has such a key */
    static UnitColumn named(String title) {
        String[] parts = title.split("\\.", 2);
        String key = FleetLoader.UNIT_KEYS.stream()
                .filter(known -> Header.plain(known).equals(Header.plain(parts[0])))
                .filter(known -> parts.length == 1 || MAPPINGS.contains(known))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("unknown column '" + title + "'; the columns are "
                        + String.join(", ", FleetLoader.UNIT_KEYS) + ", or one entry such as parameters.tds_high"));
        if (parts.length == 1) {
            return new UnitColumn(key, null);
        }
        String entry = parts[1].strip();
        // A title in capitals is a matter of style, whereas mixed case is part of a name.
        return new UnitColumn(
                key, entry.equals(entry.toUpperCase(Locale.ROOT)) ? entry.toLowerCase(Locale.ROOT) : entry);
    }

    /**
     * @param separator of the file. Where it is not a comma, a point may mark thousands too
     * @throws IllegalArgumentException with what is wrong in the cell
     */
    void put(ObjectNode unit, String cell, char separator) {
        if (NUMERIC.contains(key)
                && MAY_BE_THOUSANDS.matcher(cell).matches()
                && (separator != ',' || cell.contains(","))) {
            throw new IllegalArgumentException(this + ": '" + cell + "' may have thousands or decimals; write "
                    + cell.replaceAll("[.,]", "") + " or " + cell + "0");
        }
        if (entry == null && MAPPINGS.contains(key)) {
            unit.withObjectProperty(key).setAll((ObjectNode) structure(cell.startsWith("{") ? cell : "{" + cell + "}"));
        } else if (entry != null) {
            unit.withObjectProperty(key).set(entry, cell.startsWith("{") ? structure(cell) : scalar(cell));
        } else if (LISTS.contains(key) || (ONE_OR_LIST.contains(key) && cell.startsWith("["))) {
            unit.set(key, cell.startsWith("[") ? structure(cell) : list(cell));
        } else {
            unit.set(key, scalar(cell));
        }
    }

    private JsonNode list(String cell) {
        ArrayNode items = Json.MAPPER.createArrayNode();
        Stream.of(cell.split(key.equals("path") ? "/" : "[,;\\s]+", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .forEach(items::add);
        return items;
    }

    private JsonNode structure(String cell) {
        try {
            return YamlFile.parse(key, cell).tree();
        } catch (InvalidFileException e) {
            throw new IllegalArgumentException(key + ": " + e.faults().get(0).reason(), e);
        }
    }

    private JsonNode scalar(String cell) {
        Boolean flag = FLAGS.get(cell.toLowerCase(Locale.ROOT));
        if (flag != null && (key.equals("unattended") || key.equals("parameters"))) {
            return Json.tree(flag);
        } else if (!NUMERIC.contains(key)) {
            return TextNode.valueOf(cell);
        }
        return YamlJson.scalar(DECIMAL_COMMA.matcher(cell).matches() ? cell.replace(',', '.') : cell);
    }

    @Override
    public String toString() {
        return entry == null ? key : key + "." + entry;
    }
}
