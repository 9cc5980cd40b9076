package dev.permeate.alarms.evaluation;

import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.profile.Tag;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts values into an alarm's message. A value of a tag with states is given by its label. */
record MessageText(Scope scope, Map<String, Tag> tags) {
    /** For a message that names no value. */
    static final MessageText NO_VALUES = new MessageText(name -> null, Map.of());

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([A-Za-z_]\\w*)}");
    private static final String AWAITED = "{?}";

    /** @param values the values in the text, by name, while another is still awaited; then null */
    record Filled(String text, @Nullable Map<String, String> values) {}

    static boolean awaitsValue(String message) {
        return message.contains(AWAITED);
    }

    /** Once the alarm is over, a value that becomes readable says nothing of what raised it. */
    static String withoutAwaited(String message) {
        return message.replace(AWAITED, "unknown");
    }

    /** The message of an alarm that has never been raised. It shows no tag values, which would soon be out of date. */
    String outline(String template) {
        return put(template, read(template), "…");
    }

    /** @param kept values that were put in earlier, and stay */
    Filled fill(String template, @Nullable Map<String, String> kept) {
        Map<String, String> values = read(template);
        if (kept != null) {
            values.putAll(kept);
        }
        String text = put(template, values, AWAITED);
        return new Filled(text, awaitsValue(text) ? values : null);
    }

    private Map<String, String> read(String template) {
        Map<String, String> values = new TreeMap<>();
        PLACEHOLDER.matcher(template).results().map(match -> match.group(1)).forEach(name -> {
            Object value = scope.value(name);
            if (value != null) {
                values.put(name, text(name, value));
            }
        });
        return values;
    }

    private static String put(String template, Map<String, String> values, String missing) {
        return PLACEHOLDER
                .matcher(template)
                .replaceAll(match -> Matcher.quoteReplacement(values.getOrDefault(match.group(1), missing)));
    }

    private String text(String name, Object value) {
        Tag tag = tags.get(name);
        Long state = state(value);
        String label = tag == null || state == null ? null : tag.states().get(state);
        if (label != null && !label.isBlank()) {
            return label;
        }
        if (value instanceof Double number) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        return value instanceof Duration duration ? Durations.format(duration) : value.toString();
    }

    private static @Nullable Long state(Object value) {
        if (value instanceof Boolean on) {
            return on ? 1L : 0L;
        }
        return value instanceof Number number && number.doubleValue() == (double) number.longValue()
                ? Long.valueOf(number.longValue())
                : null;
    }
}
