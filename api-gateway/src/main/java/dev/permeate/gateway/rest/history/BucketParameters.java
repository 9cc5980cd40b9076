package dev.permeate.gateway.rest.history;

import static dev.permeate.gateway.rest.http.QueryParameters.choice;
import static dev.permeate.gateway.rest.http.QueryParameters.mustBe;
import static dev.permeate.gateway.rest.http.QueryParameters.text;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryQuery.Buckets;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.QueryParameters;
import java.math.BigInteger;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that ask for aggregates instead of raw values.
 *
 * @param interval the length of a bucket, such as 30s
 * @param ignore a number that stands for no value and is left out of the buckets, such as 65535
 * @param gaps give each bucket its {@code missing_ms}
 */
public record BucketParameters(
        @RestQuery List<String> interval,
        @RestQuery @Schema(implementation = Aggregate.class) List<String> aggregate,
        @RestQuery @Schema(type = SchemaType.NUMBER) List<String> ignore,
        @RestQuery @Schema(type = SchemaType.BOOLEAN) List<String> gaps) {
    private enum Flag implements Named {
        TRUE,
        FALSE
    }

    /** Null for raw values. */
    @Nullable
    Buckets buckets(@Nullable ZoneId zone) {
        Optional<Aggregate> chosen = choice("aggregate", aggregate, Aggregate.values());
        Optional<String> length = text("interval", interval);
        Number ignored = text("ignore", ignore).map(BucketParameters::number).orElse(null);
        boolean withGaps = choice("gaps", gaps, Flag.values()).orElse(Flag.FALSE) == Flag.TRUE;
        if (length.isEmpty() && (chosen.isPresent() || ignored != null || withGaps)) {
            String name = chosen.isPresent() ? "aggregate" : withGaps ? "gaps" : "ignore";
            throw QueryParameters.badParameter("'" + name + "' needs an 'interval', such as 1m.");
        }
        return length.map(text -> new Buckets(millis(text), chosen.orElse(Aggregate.AVG), ignored, withGaps, zone))
                .orElse(null);
    }

    private static Number number(String text) {
        String number = text.strip();
        if (!number.matches("-?\\d{1,20}(\\.\\d{1,20})?")) {
            throw mustBe("ignore", text, "a number with at most 20 digits on each side of the point, such as 65535");
        }
        return number.contains(".") ? (Number) Double.valueOf(number) : new BigInteger(number);
    }

    private static long millis(String text) {
        RefusedException refusal = mustBe("interval", text, "a duration from 100ms to 3660d, such as 30s");
        try {
            Duration length = Durations.parse(text.strip());
            if (length.compareTo(Buckets.MIN_INTERVAL) < 0 || length.compareTo(Buckets.MAX_INTERVAL) > 0) {
                throw refusal;
            }
            return length.toMillis();
        } catch (IllegalArgumentException e) {
            throw refusal;
        }
    }
}
