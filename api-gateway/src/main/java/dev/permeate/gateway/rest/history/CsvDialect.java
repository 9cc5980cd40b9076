package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.message.Named;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows that a spreadsheet opens as they are, and in which text never becomes a formula.
 *
 * @param namesUnits whether the file says what its units of measure are
 * @param zone that of its times; null for UTC
 */
record CsvDialect(
        Separator separator,
        Measures measures,
        boolean namesUnits,
        @Nullable ZoneId zone) {
    private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|\\s*[=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20]");

    enum Separator implements Named {
        COMMA,
        /** With a decimal comma, as spreadsheets expect in much of the world. */
        SEMICOLON
    }

    /** The start of a file. Without the byte-order mark, Excel reads UTF-8 as the local code page. */
    String header(List<String> columns) {
        return "\uFEFF" + rows(Stream.of(columns));
    }

    String time(Instant time) {
        return zone == null ? Times.format(time) : Times.format(time, zone);
    }

    String rows(Stream<? extends List<?>> rows) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator == Separator.COMMA ? ',' : ';')
                .get();
        StringBuilder out = new StringBuilder();
        rows.forEachOrdered(cells -> {
            try {
                for (int i = 0; i < cells.size(); i++) {
                    format.print(cells.get(i) == null ? null : text(cells.get(i)), out, i == 0);
                }
                format.println(out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        return out.toString();
    }

    private String text(Object cell) {
        if (cell instanceof Instant time) {
            return time(time);
        }
        if (cell instanceof Number number) {
            String digits = number instanceof BigDecimal decimal ? decimal.toPlainString() : number.toString();
            return separator == Separator.COMMA ? digits : digits.replace('.', ',');
        }
        String text = cell.toString();
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }
}
