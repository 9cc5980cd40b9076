package dev.permeate.contracts.imports;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.Faults;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Json;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a spreadsheet's list of units. The columns are the units' keys, and an empty cell says nothing. */
public final class UnitSheet {
    private static final String ID = "id";

    /** @param row counted from 1, as a spreadsheet shows it */
    public record UnitRow(int row, String id, ObjectNode keys) {}

    private final List<UnitRow> rows = new ArrayList<>();
    private final Map<String, Integer> rowsById = new HashMap<>();
    private final Faults faults = new Faults("sheet");

    private UnitSheet() {}

    /** The rows that could be read are given even if others could not, so that all faults can be told at once. */
    public static UnitSheet read(String text) {
        UnitSheet sheet = new UnitSheet();
        List<String> lines = text.lines().toList();
        findHeader(lines)
                .ifPresentOrElse(
                        header -> sheet.read(header, lines),
                        () -> sheet.faults.add(1, "found no header row with the column 'id'"));
        return sheet;
    }

    public List<UnitRow> rows() {
        return rows;
    }

    /** The line of each is its row. */
    public List<Fault> faults() {
        return faults.list();
    }

    private static Optional<Header> findHeader(List<String> lines) {
        return Header.find(lines, ID, "host").or(() -> Header.find(lines, ID));
    }

    private void read(Header header, List<String> lines) {
        List<@Nullable UnitColumn> columns = columns(header, lines.get(header.line() - 1));
        if (!faults.list().isEmpty()) {
            return;
        }
        // A cell with a line break takes several lines of the file, and one row of the sheet.
        int extraLines = 0;
        Faults broken = new Faults("sheet");
        for (CsvReader.Row row : CsvReader.rows(
                lines.subList(header.line(), lines.size()), header.line() + 1, header.separator(), broken)) {
            int number = row.line() - extraLines;
            extraLines += row.lineBreaks();
            try {
                header.requireFit(row);
                if (!row.cells().stream().map(Header::plain).toList().equals(header.columns())) {
                    add(number, row, columns, header.separator());
                }
            } catch (IllegalArgumentException e) {
                faults.add(number, String.valueOf(e.getMessage()));
            }
        }
        for (Fault fault : broken.list()) {
            faults.add(Math.max(0, fault.line() - extraLines), fault.reason());
        }
        if (rows.isEmpty() && faults.list().isEmpty()) {
            faults.add(header.line(), "there is no unit below this header");
        }
    }

    /** Null stands for a column with no title. */
    private List<@Nullable UnitColumn> columns(Header header, String line) {
        List<@Nullable UnitColumn> columns = new ArrayList<>();
        for (String title : CsvReader.cells(line, header.separator())) {
            try {
                UnitColumn column = title.isEmpty() ? null : UnitColumn.named(title);
                if (column != null && columns.contains(column)) {
                    faults.add(header.line(), "the header has the column '" + column + "' twice");
                }
                columns.add(column);
            } catch (IllegalArgumentException e) {
                faults.add(header.line(), String.valueOf(e.getMessage()));
            }
        }
        return columns;
    }

    private void add(int number, CsvReader.Row row, List<@Nullable UnitColumn> columns, char separator) {
        ObjectNode keys = Json.MAPPER.createObjectNode();
        for (int i = 0; i < columns.size(); i++) {
            UnitColumn column = columns.get(i);
            if (!row.cell(i).isEmpty()) {
                if (column == null) {
                    throw new IllegalArgumentException("column " + (i + 1) + " has a value but no title");
                }
                column.put(keys, row.cell(i), separator);
            }
        }
        String id = keys.path(ID).asText();
        if (!ProfileLoader.isId(id)) {
            throw new IllegalArgumentException(
                    id.isEmpty()
                            ? "'id' is missing"
                            : "id: expected up to 64 letters, digits, - and _, not '" + id + "'");
        }
        Integer first = rowsById.putIfAbsent(id, number);
        if (first != null) {
            throw new IllegalArgumentException("id: duplicate '" + id + "'; it is already used in row " + first);
        }
        rows.add(new UnitRow(number, id, keys));
    }
}
