package dev.permeate.gateway.application.fleet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.imports.UnitSheet;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.revision.FleetDocument;
import dev.permeate.contracts.revision.FleetText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds and updates the units of a sheet. A unit keeps every key for which its row has no value. */
final class SheetImport {
    private SheetImport() {}

    /** @throws InvalidFileException with every fault, by its row */
    static Proposal into(FleetDocument current, byte[] file) {
        UnitSheet sheet = read(file);
        List<Fault> faults = new ArrayList<>(sheet.faults());
        Map<String, JsonNode> units = current.byId(FleetDocument.UNITS);
        Map<String, Integer> rows = new HashMap<>();
        for (UnitSheet.UnitRow row : sheet.rows()) {
            units.merge(row.id(), row.keys(), SheetImport::updated);
            rows.put(FleetText.subjectOfUnit(row.id()), row.row());
        }
        try {
            Proposal proposal = Proposal.of(
                    current.with(FleetDocument.UNITS, units.values()),
                    "Imported a sheet of " + rows.size() + (rows.size() == 1 ? " unit" : " units"));
            if (faults.isEmpty()) {
                return proposal;
            }
        } catch (InvalidFileException e) {
            e.faults().forEach(fault -> faults.add(new Fault(fault.file(), rowOf(fault, rows), fault.reason())));
        }
        throw byRow(faults);
    }

    private static UnitSheet read(byte[] file) {
        try {
            return UnitSheet.read(TextFile.decode("sheet", file));
        } catch (InvalidFileException e) {
            throw byRow(e.faults());
        }
    }

    /** A clash between two units is reported at the later one, which need not be the one in the sheet. */
    private static int rowOf(Fault fault, Map<String, Integer> rows) {
        String other = FleetText.subjectOfUnit(fault.reason().replaceFirst(".* unit_id as '([\\w-]+)'.*", "$1"));
        return rows.getOrDefault(fault.file(), rows.getOrDefault(other, 0));
    }

    private static JsonNode updated(JsonNode old, JsonNode given) {
        ObjectNode unit = old.deepCopy();
        given.forEachEntry((key, value) -> {
            if (value instanceof ObjectNode entries && unit.get(key) instanceof ObjectNode known) {
                known.setAll(entries);
            } else {
                unit.set(key, value);
            }
        });
        return unit;
    }

    private static InvalidFileException byRow(List<Fault> faults) {
        return new InvalidFileException(faults.stream()
                .sorted(Comparator.comparingInt(Fault::line))
                .map(fault -> fault.line() == 0
                        ? fault
                        : new Fault(
                                "row " + fault.line() + (fault.file().equals("sheet") ? "" : ", " + fault.file()),
                                0,
                                fault.reason()))
                .toList());
    }
}
