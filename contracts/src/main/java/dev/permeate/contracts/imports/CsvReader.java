package dev.permeate.contracts.imports;

import dev.permeate.contracts.load.Faults;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Splits text into rows of trimmed cells. */
final class CsvReader {
    static final String SEPARATORS = ",;\t|";

    /** How far down a title may push the header. */
    static final int MAX_TITLE_LINES = 100;

    private static final int MAX_ROWS = 200_000;
    private static final int MAX_LINE = 65_536;
    private static final int MAX_CELL = 4096;
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\u00A0\\u200B\\u2028\\u2029\\uFFFE\\uFFFF]");

    /**
     * @param line where it begins
     * @param lineBreaks how many there are within its cells
     */
    record Row(int line, List<String> cells, int lineBreaks) {
        Row(int line, List<String> cells) {
            this(line, cells, 0);
        }

        /** Empty if it has no such cell. */
        String cell(int index) {
            return index >= 0 && index < cells.size() ? cells.get(index) : "";
        }
    }

    private CsvReader() {}

    /** The cells of one line; none if it is not well formed. */
    static List<String> cells(String line, char separator) {
        if (line.length() > MAX_LINE) {
            return List.of();
        }
        try (CSVParser parser = CSVParser.parse(line, format(separator))) {
            return parser.stream().findFirst().map(CsvReader::cells).orElse(List.of());
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }

    /** The rows that hold anything, up to the first broken quote: what follows that cannot be trusted. */
    static List<Row> rows(List<String> lines, int firstLine, char separator, Faults faults) {
        if (lines.size() > MAX_ROWS || lines.stream().anyMatch(line -> line.length() > MAX_LINE)) {
            faults.add(0, "it has more than " + MAX_ROWS + " lines, or one longer than " + MAX_LINE + " characters");
            return List.of();
        }
        List<Row> rows = new ArrayList<>();
        int line = firstLine;
        try (CSVParser parser = CSVParser.parse(String.join("\n", lines) + "\n", format(separator))) {
            for (CSVRecord record : parser) {
                List<String> cells = cells(record);
                if (cells.stream().anyMatch(cell -> cell.length() > MAX_CELL)) {
                    faults.add(line, "a cell is longer than " + MAX_CELL + " characters");
                } else if (!cells.stream().allMatch(String::isEmpty)) {
                    rows.add(new Row(line, cells, firstLine + (int) parser.getCurrentLineNumber() - line - 1));
                }
                line = firstLine + (int) parser.getCurrentLineNumber();
            }
        } catch (IOException | UncheckedIOException e) {
            faults.add(
                    line,
                    "a quote in this row is not closed, or has text after it; a quote within a cell is written twice");
        }
        return rows;
    }

    static boolean hasOpenQuote(String line) {
        return line.chars().filter(character -> character == '"').count() % 2 == 1;
    }

    private static CSVFormat format(char separator) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(separator)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    private static List<String> cells(CSVRecord record) {
        return record.stream()
                .map(cell -> INVISIBLE.matcher(cell).replaceAll(" ").strip())
                .toList();
    }
}
