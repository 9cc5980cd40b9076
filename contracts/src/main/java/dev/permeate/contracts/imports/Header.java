package dev.permeate.contracts.imports;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The row that names a sheet's columns.
 *
 * @param line counted from 1, so also the index of the line after it
 * @param columns in lower case, without spaces or punctuation
 */
record Header(int line, char separator, List<String> columns) {
    private static final Pattern PUNCTUATION = Pattern.compile("[^a-z0-9]");

    /** The first line that has these columns, under any separator. */
    static Optional<Header> find(List<String> lines, String... required) {
        for (int index = 0; index < Math.min(lines.size(), CsvReader.MAX_TITLE_LINES); index++) {
            for (int each = 0; each < CsvReader.SEPARATORS.length(); each++) {
                char separator = CsvReader.SEPARATORS.charAt(each);
                List<String> columns = CsvReader.cells(lines.get(index), separator).stream()
                        .map(Header::plain)
                        .toList();
                if (columns.containsAll(List.of(required))) {
                    return Optional.of(new Header(index + 1, separator, columns));
                }
            }
        }
        return Optional.empty();
    }

    static String plain(String cell) {
        return PUNCTUATION.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    /** Empty if there is no such column. */
    String cell(CsvReader.Row row, String column) {
        return row.cell(columns.indexOf(column));
    }

    /** Notes a fault for each of these columns that is there twice, since either could be meant. */
    void requireSingle(TagList tags, String... used) {
        Arrays.stream(used)
                .filter(column -> columns.indexOf(column) != columns.lastIndexOf(column))
                .forEach(column -> tags.fault(line, "the header has the column '" + column + "' twice"));
    }

    /** Lists that were joined together repeat their header. */
    boolean isRepeatedIn(CsvReader.Row row) {
        return cell(row, "address").equalsIgnoreCase("address");
    }

    /** @throws IllegalArgumentException if the row's cells may have slipped out of their columns */
    void requireFit(CsvReader.Row row) {
        if (row.cells().stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw new IllegalArgumentException(
                    "this row has more cells than the header; a cell that holds the separator must be in quotes");
        }
    }
}
