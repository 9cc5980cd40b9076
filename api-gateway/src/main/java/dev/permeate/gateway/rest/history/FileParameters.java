package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.rest.history.CsvDialect.Separator;
import dev.permeate.gateway.rest.http.QueryParameters;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/**
 * The parameters that ask for a CSV file instead of a page of JSON.
 *
 * @param separator of a CSV file. With semicolons, numbers have a decimal comma
 * @param measures has a CSV file name its units of measure, and use these
 */
public record FileParameters(
        @RestQuery @Schema(implementation = Format.class) List<String> format,
        @RestQuery @Schema(implementation = Separator.class) List<String> separator,
        @RestQuery @Schema(implementation = Measures.class) List<String> measures) {
    enum Format implements Named {
        JSON,
        CSV
    }

    /** Empty for JSON. */
    Optional<CsvDialect> csv(@Nullable ZoneId zone) {
        Measures wanted =
                QueryParameters.choice("measures", measures, Measures.values()).orElse(null);
        Separator between = QueryParameters.choice("separator", separator, Separator.values())
                .orElse(Separator.COMMA);
        if (QueryParameters.choice("format", format, Format.values()).orElse(Format.JSON) == Format.CSV) {
            return Optional.of(
                    new CsvDialect(between, Objects.requireNonNullElse(wanted, Measures.US), wanted != null, zone));
        }
        if (wanted != null) {
            throw QueryParameters.badParameter("'measures' needs format=csv. JSON is always in the profile's units.");
        }
        return Optional.empty();
    }
}
