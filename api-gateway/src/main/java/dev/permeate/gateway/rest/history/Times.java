package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.MillisecondTime;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.load.Durations;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.QueryParameters;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times as callers write them, and writes them as replies have them. */
final class Times {
    private static final DateTimeFormatter REPLY =
            DateTimeFormatter.ofPattern(MillisecondTime.PATTERN, Locale.ROOT).withZone(ZoneOffset.UTC);

    private static final DateTimeFormatter LOCAL =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT);

    /** A plus sign that was not escaped in the URL arrives as a space. */
    private static final Pattern ABSOLUTE = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:[.,]\\d{1,9})?)?)"
                    + "(?: ?(Z)|(?: ?([+-])| {1,2})(\\d\\d(?::?\\d\\d)?))?)?",
            Pattern.CASE_INSENSITIVE);

    private static final Pattern RELATIVE = Pattern.compile("(?:now)?([-+ ])(\\d.*[a-z])", Pattern.CASE_INSENSITIVE);

    private Times() {}

    static String format(Instant time) {
        return REPLY.format(time);
    }

    /** With the zone's offset at that time. */
    static String format(Instant time, ZoneId zone) {
        return LOCAL.format(time.atZone(zone));
    }

    /** Null if none is given. */
    static @Nullable ZoneId zone(List<String> given) {
        return QueryParameters.text("timezone", given).map(Times::zone).orElse(null);
    }

    private static ZoneId zone(String text) {
        String name = text.stripTrailing().replace(' ', '+');
        try {
            return ZoneId.of(ZoneId.getAvailableZoneIds().stream()
                    .filter(name::equalsIgnoreCase)
                    .findFirst()
                    .orElse(name));
        } catch (DateTimeException e) {
            throw QueryParameters.mustBe("timezone", text, "a time zone such as Europe/Berlin, UTC or +02:00");
        }
    }

    /** @param zone that of a date, or of a time with no offset; null for UTC */
    static Optional<Long> parse(String name, List<String> given, long now, @Nullable ZoneId zone) {
        return QueryParameters.text(name, given)
                .map(text -> parse(name, text, now, Objects.requireNonNullElse(zone, ZoneOffset.UTC)));
    }

    /** Stored times are whole milliseconds, so rounding up changes nothing about which of them a range holds. */
    private static long parse(String name, String text, long now, ZoneId zone) {
        Instant time;
        try {
            time = read(text, Instant.ofEpochMilli(now), zone);
        } catch (DateTimeException | IllegalArgumentException | ArithmeticException e) {
            throw badTime("'" + name + "' is " + HistoryFailure.quote(text)
                    + ", which is no time. Write 2026-03-01T12:00:00Z, 2026-03-01, now or -24h.");
        }
        if (time.isBefore(Instant.ofEpochMilli(Span.ALL.from())) || time.isAfter(Instant.ofEpochMilli(Span.ALL.to()))) {
            throw badTime("'" + name + "' must lie in the years 1 to 9999.");
        }
        return time.plusNanos(999_999).toEpochMilli();
    }

    private static RefusedException badTime(String message) {
        return new Refusal.Invalid("bad_time", message).exception();
    }

    private static Instant read(String text, Instant now, ZoneId zone) {
        Matcher absolute = ABSOLUTE.matcher(text.strip());
        if (absolute.matches()) {
            if (absolute.group(2) == null) {
                return LocalDate.parse(absolute.group(1)).atStartOfDay(zone).toInstant();
            }
            String sign = Objects.requireNonNullElse(absolute.group(4), "+");
            ZoneId unstated = absolute.group(3) == null ? zone : ZoneOffset.UTC;
            ZoneId offset = absolute.group(5) == null ? unstated : ZoneOffset.of(sign + absolute.group(5));
            return LocalDateTime.parse(
                            absolute.group(1) + "T" + absolute.group(2).replace(',', '.'))
                    .atZone(offset)
                    .toInstant();
        }
        if (text.strip().equalsIgnoreCase("now")) {
            return now;
        }
        Matcher relative = RELATIVE.matcher(text);
        if (!relative.matches()) {
            throw new IllegalArgumentException(text);
        }
        Duration distance = Durations.parse(relative.group(2));
        return relative.group(1).equals("-") ? now.minus(distance) : now.plus(distance);
    }
}
