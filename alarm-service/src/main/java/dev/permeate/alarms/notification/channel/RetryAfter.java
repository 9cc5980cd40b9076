package dev.permeate.alarms.notification.channel;

import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the wait that an HTTP answer asks for. */
final class RetryAfter {
    /** One wrong header must not silence a target for days. */
    private static final Duration LONGEST = Duration.ofHours(1);

    private static final Pattern SECONDS = Pattern.compile("\\d{1,30}(\\.\\d{1,30})?");

    private RetryAfter() {}

    /**
     * Zero if it asks for none. A date is compared with the answer's own Date header, since the two clocks may differ.
     */
    static Duration of(HttpHeaders headers, Instant now) {
        String value = headers.firstValue("Retry-After").orElse("").strip();
        Instant sent = headers.firstValue("Date").flatMap(RetryAfter::date).orElse(now);
        Duration wait = SECONDS.matcher(value).matches()
                ? Duration.ofMillis((long) Math.ceil(Double.parseDouble(value) * 1000))
                : Duration.between(sent, date(value).orElse(sent));
        return wait.isNegative() ? Duration.ZERO : wait.compareTo(LONGEST) > 0 ? LONGEST : wait;
    }

    private static Optional<Instant> date(String text) {
        try {
            return Optional.of(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text, Instant::from));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
