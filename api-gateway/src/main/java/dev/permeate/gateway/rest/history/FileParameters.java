package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.rest.history.CsvDialect.Separator;
import dev.permeate.gateway.rest.http.QueryParameters;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestQuery;

/** The parameters that ask for a CSV file instead of a page of JSON. */
public record FileParameters(
        @RestQuery List<String> format,
        @RestQuery List<String> separator,
        @RestQuery List<String> measures) {
    private enum Format implements Named {
        JSON,
        CSV
    }

    /** Empty for JSON. */
    Optional<CsvDialect> csv() {
        Measures wanted =
                QueryParameters.choice("measures", measures, Measures.values()).orElse(null);
        Separator between = QueryParameters.choice("separator", separator, Separator.values())
                .orElse(Separator.COMMA);
        if (QueryParameters.choice("format", format, Format.values()).orElse(Format.JSON) == Format.CSV) {
            return Optional.of(
                    new CsvDialect(between, Objects.requireNonNullElse(wanted, Measures.US), wanted != null));
        }
        if (wanted != null) {
            throw QueryParameters.badParameter("'measures' needs format=csv. JSON is always in the profile's units.");
        }
        return Optional.empty();
    }
}
