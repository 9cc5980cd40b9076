package dev.permeate.contracts.load;

import dev.permeate.contracts.message.Named;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The value of a key, or an item of a list. Each way of reading it gives nothing if it is absent, and notes a fault and
 * gives nothing if it is something else.
 */
public final class YamlValue {
    private static final int MAX_TEXT = 4096;
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][-+]?\\d{1,2})?");
    private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}{1,16}");

    private final Faults faults;
    private final String key;
    private final int line;
    private final @Nullable YamlNode node;
    private final boolean confidential;

    YamlValue(Faults faults, String key, int line, @Nullable YamlNode node, boolean confidential) {
        this.faults = faults;
        this.key = key;
        this.line = line;
        this.node = node instanceof YamlNode.Refused ? null : node;
        this.confidential = confidential;
    }

    /** The same value, for where secrets are kept: faults in it do not quote what could be one. */
    public YamlValue confidential() {
        return new YamlValue(faults, key, line, node, true);
    }

    public int line() {
        return line;
    }

    /** Notes a fault at its line, under its key. */
    public void fault(String reason) {
        faults.add(line, key + ": " + reason);
    }

    public Optional<String> text() {
        if (node instanceof YamlNode.Scalar scalar) {
            return scalar.text().length() > MAX_TEXT
                    ? refuse("it is longer than " + MAX_TEXT + " characters")
                    : Optional.of(scalar.text());
        }
        if (node instanceof YamlNode.Empty) {
            return refuse("it has no value");
        }
        return node == null
                ? Optional.empty()
                : refuse("expected a single value; text that begins with { or [ must be in quotes");
    }

    /** @param expected what the pattern allows, in words */
    public Optional<String> text(Pattern pattern, String expected) {
        return text().flatMap(text -> pattern.matcher(text).matches() ? Optional.of(text) : expected(expected));
    }

    /** @param parser throws IllegalArgumentException with the reason for the fault */
    public <T> Optional<T> parsed(Function<String, T> parser) {
        try {
            return text().map(parser);
        } catch (IllegalArgumentException e) {
            return refuse(String.valueOf(e.getMessage()));
        }
    }

    public Optional<Boolean> flag() {
        return text().flatMap(text -> switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> Optional.of(true);
            case "false", "no", "off" -> Optional.of(false);
            default -> expected("true or false");
        });
    }

    public Optional<Integer> integer(int min, int max) {
        return text().flatMap(text -> number(text)
                .filter(number -> number.scale() <= 0)
                .filter(number -> number.compareTo(BigDecimal.valueOf(min)) >= 0
                        && number.compareTo(BigDecimal.valueOf(max)) <= 0)
                .map(BigDecimal::intValue)
                .or(() -> expected("a whole number from " + min + " to " + max)));
    }

    public Optional<Duration> duration(Duration min, Duration max) {
        return parsed(Durations::parse)
                .flatMap(duration -> duration.compareTo(min) >= 0 && duration.compareTo(max) <= 0
                        ? Optional.of(duration)
                        : expected(Durations.format(min) + " to " + Durations.format(max)));
    }

    /** A constant's name, in either letter case. */
    public <E extends Enum<E>> Optional<E> choice(Class<E> type) {
        return text().flatMap(text -> {
            List<E> constants = List.of(type.getEnumConstants());
            return constants.stream()
                    .filter(constant -> constant.name().equalsIgnoreCase(text.replace('-', '_')))
                    .findFirst()
                    .or(() -> expected("one of "
                            + constants.stream()
                                    .map(constant -> constant instanceof Named named ? named.text() : constant.name())
                                    .collect(Collectors.joining(", "))));
        });
    }

    public List<YamlValue> list() {
        if (node instanceof YamlNode.Items list) {
            return list.items().stream()
                    .map(item -> new YamlValue(faults, key, item.line(), item, confidential))
                    .toList();
        }
        if (node != null && !(node instanceof YamlNode.Empty)) {
            fault("expected a list: [a, b], or lines that begin with '- '");
        }
        return List.of();
    }

    /** @param keys all that it may have */
    public Optional<YamlMapping> mapping(String... keys) {
        if (node instanceof YamlNode.Fields fields) {
            return Optional.of(new YamlMapping(faults, fields, List.of(keys), confidential));
        }
        return node == null ? Optional.empty() : refuse("expected keys and values, such as '" + keys[0] + ": ...'");
    }

    /** A list, whose brackets may be left out if it has one item. */
    List<YamlValue> oneOrList() {
        return node instanceof YamlNode.Scalar ? List.of(this) : list();
    }

    /** A list with a limit to its length. */
    List<YamlValue> list(int min, int max) {
        List<YamlValue> items = list();
        if (node instanceof YamlNode.Items && (items.size() < min || items.size() > max)) {
            fault("expected " + min + " to " + max + " entries, not " + items.size());
        }
        return items.subList(0, Math.min(items.size(), max));
    }

    /** A mapping whose keys are the writer's to choose. */
    Map<String, YamlValue> entries() {
        Map<String, YamlValue> entries = new LinkedHashMap<>();
        if (node instanceof YamlNode.Fields mapping) {
            mapping.fields()
                    .forEach((name, field) ->
                            entries.put(name, new YamlValue(faults, name, field.line(), field.value(), confidential)));
        } else if (node != null && !(node instanceof YamlNode.Empty)) {
            fault("expected keys and values, such as {name: 1}");
        }
        return entries;
    }

    /** For a list of mappings: the keys of what each item holds under that key. It only looks ahead, and notes no fault. */
    Set<String> keysWithin(String inner) {
        Set<String> keys = new HashSet<>();
        for (YamlNode item : node instanceof YamlNode.Items list ? list.items() : List.<YamlNode>of()) {
            YamlNode.Field field =
                    item instanceof YamlNode.Fields entry ? entry.fields().get(inner) : null;
            if (field != null && field.value() instanceof YamlNode.Fields mapping) {
                keys.addAll(mapping.fields().keySet());
            }
        }
        return keys;
    }

    Optional<BigDecimal> decimal() {
        return text().flatMap(text -> number(text).or(() -> expected("a number such as 12 or 0.5")));
    }

    /** Whether its key stands alone. */
    boolean isEmpty() {
        return node instanceof YamlNode.Empty;
    }

    boolean isMapping() {
        return node instanceof YamlNode.Fields;
    }

    YamlNode node() {
        return node == null ? new YamlNode.Empty(line) : node;
    }

    /** Whether it is written without quotes. */
    boolean isPlain() {
        return node instanceof YamlNode.Scalar scalar && scalar.plain();
    }

    /** Without trailing zeros, so that a whole number has no places. */
    static Optional<BigDecimal> number(String text) {
        if (HEX.matcher(text).matches()) {
            return Optional.of(new BigDecimal(new BigInteger(text.substring(2), 16)));
        }
        if (!DECIMAL.matcher(text).matches()) {
            return Optional.empty();
        }
        BigDecimal number = new BigDecimal(text).stripTrailingZeros();
        return Optional.of(number.scale() < 0 ? number.setScale(0) : number);
    }

    /** What an unknown name was probably meant to be, as the end of a fault. */
    String hint(String name, Collection<String> known) {
        return faults.mayCompare(known.size()) ? Spelling.hint(name, known) : "";
    }

    <T> Optional<T> refuse(String reason) {
        fault(reason);
        return Optional.empty();
    }

    private <T> Optional<T> expected(String what) {
        return refuse("expected " + what
                + (!confidential && node instanceof YamlNode.Scalar scalar
                        ? ", not " + Spelling.quote(scalar.text())
                        : ""));
    }
}
