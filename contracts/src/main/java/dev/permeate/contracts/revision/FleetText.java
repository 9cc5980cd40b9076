package dev.permeate.contracts.revision;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.contracts.load.YamlText;
import java.util.ArrayList;
import java.util.List;

/** A document as a fleet file. It is also how a document is checked, so both get the same faults from the same loader. */
public final class FleetText {
    private static final String FLEET = "fleet";

    private final List<String> lines = new ArrayList<>();

    /** What each line is a part of, such as "unit aurora". */
    private final List<String> subjects = new ArrayList<>();

    public FleetText(FleetDocument document) {
        JsonNode defaultUnit = document.tree().path(FleetDocument.DEFAULT_UNIT);
        if (!defaultUnit.isMissingNode()) {
            add(FLEET, FleetDocument.DEFAULT_UNIT + ": " + YamlText.flow(defaultUnit));
        }
        for (JsonNode unit : begin(document, FleetDocument.UNITS)) {
            add(subjectOfUnit(unit.path("id").asText()), "  - " + YamlText.flow(unit));
        }
        int number = 0;
        for (JsonNode target : begin(document, FleetDocument.NOTIFICATIONS)) {
            add("notification target " + ++number, "  - " + YamlText.flow(target));
        }
        for (JsonNode profile : begin(document, FleetDocument.PROFILES)) {
            String indent = "  - ";
            for (String line : YamlText.lines(profile)) {
                add("profile " + profile.path("id").asText(), indent + line);
                indent = "    ";
            }
        }
    }

    public static String subjectOfUnit(String id) {
        return "unit " + id;
    }

    public String yaml() {
        return String.join("\n", lines) + "\n";
    }

    /**
     * The targets are checked, and left out.
     *
     * @throws InvalidFileException with faults that name a unit, a profile or a target in place of a file and a line
     */
    public Fleet load() {
        String yaml = yaml();
        if (yaml.length() > TextFile.MAX_BYTES) {
            throw new InvalidFileException(
                    FLEET, 0, "with its profiles, it is larger than " + (TextFile.MAX_BYTES >> 20) + " MiB");
        }
        try {
            return FleetLoader.readAlone(YamlFile.parse(FLEET, yaml)).fleet();
        } catch (InvalidFileException e) {
            throw new InvalidFileException(
                    e.faults().stream().map(this::withSubject).toList());
        }
    }

    private Fault withSubject(Fault fault) {
        boolean known = fault.line() > 0 && fault.line() <= subjects.size();
        return new Fault(
                known ? subjects.get(fault.line() - 1) : FLEET,
                0,
                fault.reason().replaceAll(" on line \\d+", ""));
    }

    private List<JsonNode> begin(FleetDocument document, String list) {
        List<JsonNode> entries = document.entries(list);
        add(FLEET, list + (entries.isEmpty() ? ": []" : ":"));
        return entries;
    }

    private void add(String subject, String line) {
        subjects.add(subject);
        lines.add(line);
    }
}
