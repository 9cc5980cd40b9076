package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.rest.http.QueryParameters;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that every list of history takes. Each is declared as a list, so that one given twice can be refused.
 *
 * @param from included: a time, a date, now, or relative like -24h
 * @param to not included; written like {@code from}
 * @param timezone such as Europe/Berlin: that of dates, of times with no offset, of day buckets and of the times in a CSV file
 */
public record RangeParameters(
        @RestQuery List<String> from,
        @RestQuery List<String> to,

        @RestQuery @Schema(type = SchemaType.INTEGER, minimum = "1")
        List<String> limit,

        @RestQuery List<String> timezone) {
    enum Order implements Named {
        ASC,
        DESC
    }

    int limit(int usual, int most) {
        return limit(limit, usual, most);
    }

    static int limit(List<String> given, int usual, int most) {
        String text = QueryParameters.text("limit", given)
                .orElse(String.valueOf(usual))
                .strip();
        int number = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (number < 1 || number > most) {
            throw QueryParameters.mustBe("limit", text, "a whole number from 1 to " + most);
        }
        return number;
    }

    /** Up to now, and of the usual length, unless the parameters say otherwise. */
    Span recent(Duration usual, long now) {
        return ending(now, end -> end - usual.toMillis());
    }

    /** @param usualStart gives the start that goes with an end */
    Span ending(long now, LongUnaryOperator usualStart) {
        long end = Times.parse("to", to, now, zone()).orElse(now);
        return checked(
                Times.parse("from", from, now, zone()).orElse(Math.max(Span.ALL.from(), usualStart.applyAsLong(end))),
                end);
    }

    /** Null if none is given. */
    @Nullable
    ZoneId zone() {
        return Times.zone(timezone);
    }

    /** A page of events or runs, whose range is open at either end unless the parameters say otherwise. */
    Slice slice(Optional<Cursor> cursor, Order order, int rows, long now) {
        Span range = cursor.map(Cursor::range)
                .orElseGet(() -> checked(
                        Times.parse("from", from, now, zone()).orElse(Span.ALL.from()),
                        Times.parse("to", to, now, zone()).orElse(Span.ALL.to())));
        Slice.Position after =
                cursor.map(at -> new Slice.Position(at.position(), at.serial())).orElse(null);
        return new Slice(range, order == Order.DESC, after, rows);
    }

    private static Span checked(long start, long end) {
        if (end <= start) {
            String message = "'from' (" + Times.format(Instant.ofEpochMilli(start)) + ") must be before 'to' ("
                    + Times.format(Instant.ofEpochMilli(end)) + "), which is itself not included.";
            throw new Refusal.Invalid("bad_range", message).exception();
        }
        return new Span(start, end);
    }
}
