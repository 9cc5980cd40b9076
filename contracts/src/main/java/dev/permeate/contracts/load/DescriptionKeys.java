package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.Unit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A unit's keys that say where it is and what it is: {@code path} and {@code nameplate}. */
record DescriptionKeys(List<String> path, Map<String, String> nameplate) {
    private static final int MAX_LEVELS = 8;
    private static final int MAX_FIELDS = 32;
    private static final Pattern LEVEL = Pattern.compile("(?=.*\\S)[^/\\p{Cc}]{1,64}");
    private static final Pattern FIELD = Pattern.compile("[A-Za-z][A-Za-z0-9 _-]{0,63}");
    private static final Pattern VALUE = Pattern.compile("(?=.*\\S)\\P{Cc}{1,200}");
    private static final Pattern YEAR = Pattern.compile("\\d{4}");

    static DescriptionKeys read(YamlMapping entry) {
        List<String> path = entry.get("path").list(0, MAX_LEVELS).stream()
                .flatMap(level -> level.text(LEVEL, "a name of up to 64 characters, without '/'").stream())
                .toList();
        return new DescriptionKeys(path, nameplate(entry.get("nameplate")));
    }

    private static Map<String, String> nameplate(YamlValue given) {
        Map<String, YamlValue> fields = given.entries();
        if (fields.size() > MAX_FIELDS) {
            given.fault("expected at most " + MAX_FIELDS + " fields, not " + fields.size());
        }
        Map<String, String> nameplate = new LinkedHashMap<>();
        UniqueNames unique = new UniqueNames();
        fields.forEach((written, value) -> {
            if (!FIELD.matcher(written).matches()) {
                value.fault("a field's name has up to 64 letters, digits, spaces, - and _, with a letter first");
                return;
            }
            String name = snakeCase(written);
            if (unique.claim(name, value)) {
                (name.equals(Unit.YEAR)
                                ? value.text(YEAR, "a year such as 2021")
                                : value.text(VALUE, "one line of up to 200 characters"))
                        .ifPresent(text -> nameplate.put(name, text));
            }
        });
        return Collections.unmodifiableMap(nameplate);
    }

    /** So that "Serial number", "SerialNumber" and "serial_number" are one field. */
    private static String snakeCase(String name) {
        return name.replaceAll("(?<=[a-z])(?=[A-Z])|[ _-]+", "_")
                .replaceFirst("_$", "")
                .toLowerCase(Locale.ROOT);
    }
}
