package dev.permeate.contracts.imports;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** A CLICK DataView: a line of three numbers, then rows of an address, a type code and perhaps a value. */
final class ClickDataView {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+");

    private ClickDataView() {}

    /** @return false if the lines are no DataView */
    static boolean read(List<String> lines, TagList tags) {
        for (int index = 0; index < Math.min(lines.size(), CsvReader.MAX_TITLE_LINES); index++) {
            for (int each = 0; each < CsvReader.SEPARATORS.length(); each++) {
                char separator = CsvReader.SEPARATORS.charAt(each);
                List<String> cells = CsvReader.cells(lines.get(index), separator);
                if (isFirstLine(cells)) {
                    int column = (int) cells.stream().takeWhile(String::isEmpty).count();
                    add(
                            CsvReader.rows(lines.subList(index + 1, lines.size()), index + 2, separator, tags.faults()),
                            column,
                            tags);
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isFirstLine(List<String> cells) {
        List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
        return filled.size() == 3 && filled.stream().allMatch(NUMBER.asMatchPredicate());
    }

    /** A view may show an address twice. Its type code is not needed, since the bank settles the type. */
    private static void add(List<CsvReader.Row> rows, int column, TagList tags) {
        Set<String> seen = new HashSet<>();
        for (CsvReader.Row row : rows) {
            String address = row.cell(column).toUpperCase(Locale.ROOT).replace("0U", "0u");
            if (!address.isEmpty() && !isFirstLine(row.cells()) && seen.add(address)) {
                tags.add(row.line(), () -> ImportedTag.click(row.line(), address, address, "", ""));
            }
        }
    }
}
