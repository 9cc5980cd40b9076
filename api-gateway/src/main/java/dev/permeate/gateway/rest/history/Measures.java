package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.message.Named;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The units of measure that a CSV file is asked for in. With either, the file also names them. */
enum Measures implements Named {
    /** As the profile has them. */
    US,
    METRIC;

    String unit(String profileUnit) {
        return conversion(profileUnit).map(Conversion::metricUnit).orElse(profileUnit);
    }

    @Nullable
    Object value(@Nullable Object value, String profileUnit) {
        Optional<Conversion> conversion = conversion(profileUnit);
        return value instanceof Number number && conversion.isPresent()
                ? conversion.get().apply(number)
                : value;
    }

    String message(String text) {
        return this == METRIC ? MetricText.of(text) : text;
    }

    private Optional<Conversion> conversion(String profileUnit) {
        return this == METRIC ? Conversion.from(profileUnit) : Optional.empty();
    }
}
