package dev.permeate.gateway.rest.history;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the figures of an alarm's message into metric, by the same rules as the console's {@code text/prose.ts}. */
final class MetricText {
    private static final Map<String, Conversion> BY_NAME = byName();
    private static final String FIGURE = "(-?(?:\\d{1,3}(?:,\\d{3})+|\\d+)(?:\\.\\d+)?)";
    private static final Pattern QUANTITY = Pattern.compile(
            "(\\bby)?(^|[\\s(=<>~:\"])(?:" + FIGURE + "(\\s?[-–]\\s?| to | and | or ))?" + FIGURE + "\\s?("
                    + String.join("|", BY_NAME.keySet()) + ")(?![\\w/])",
            Pattern.CASE_INSENSITIVE);

    private MetricText() {}

    static String of(String text) {
        return QUANTITY.matcher(text).replaceAll(found -> Matcher.quoteReplacement(converted(found)));
    }

    private static String converted(MatchResult found) {
        Conversion conversion =
                Objects.requireNonNull(BY_NAME.get(found.group(6).toLowerCase(Locale.ROOT)));
        boolean isChange = found.group(1) != null;
        String rangeStart =
                found.group(3) == null ? "" : conversion.inText(number(found.group(3)), isChange) + found.group(4);
        return (isChange ? found.group(1) : "") + found.group(2) + rangeStart
                + conversion.inText(number(found.group(5)), isChange) + " " + conversion.metricUnit();
    }

    private static BigDecimal number(String figure) {
        return new BigDecimal(figure.replace(",", ""));
    }

    private static Map<String, Conversion> byName() {
        Map<String, Conversion> byName = new HashMap<>(Map.of("gallon", Conversion.VOLUME, "gal", Conversion.VOLUME));
        for (Conversion conversion : Conversion.values()) {
            byName.put(conversion.usUnit().toLowerCase(Locale.ROOT), conversion);
        }
        return Map.copyOf(byName);
    }
}
