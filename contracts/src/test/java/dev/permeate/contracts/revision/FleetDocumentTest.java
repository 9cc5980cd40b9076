package dev.permeate.contracts.revision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.contracts.load.YamlText;
import dev.permeate.contracts.message.Json;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class FleetDocumentTest {
    private static final String A = "{id: a, host: a.example}";
    private static final String B = "{id: b, host: b.example}";
    private static final String C = "{id: c, host: c.example}";

    private static FleetDocument fleet(String yaml) {
        return FleetDocument.of(
                FleetLoader.readAlone(YamlFile.parse("fleet", yaml)).tree());
    }

    private static FleetDocument units(String... units) {
        return fleet("units: [" + String.join(", ", units) + "]");
    }

    @Test
    void anEditChangesOnlyWhatItTouched() {
        FleetDocument file = units("{id: a, host: a.example, parameters: {water_hot: 100}}", B);
        FleetDocument current =
                units("{id: a, host: a.example, name: Aurora, parameters: {water_hot: 100, tds_high: 450}}", B, C);

        FleetDocument merged = current.merging(file, units("{id: a, host: new.example}"));

        assertThat(merged).isEqualTo(units("{id: a, host: new.example, name: Aurora, parameters: {tds_high: 450}}", C));
    }

    @Test
    void whereBothChangedAKeyTheEditWins() {
        String unit = "{id: a, host: a.example, scan: %s}";

        assertThat(units(unit.formatted("2s")).merging(units(A), units(unit.formatted("3s"))))
                .isEqualTo(units(unit.formatted("3s")));
    }

    @Test
    void aUnitThatWasRemovedDoesNotComeBackWithAnEditOfIt() {
        assertThat(units(B).merging(units(A, B), units("{id: a, host: other.example}", B)))
                .isEqualTo(units(B));
    }

    @Test
    void theOrderIsTheEditsOnlyIfItMovedSomething() {
        assertThat(units(B, A, C)
                        .merging(units(A, B), units(A, B, "{id: d, host: d.example}"))
                        .byId("units"))
                .containsOnlyKeys("a", "b", "c", "d");
        assertThat(units(B, A, C)
                        .merging(units(A, B), units(A, B))
                        .byId("units")
                        .keySet())
                .containsExactly("b", "a", "c");
        assertThat(units(A, B, C)
                        .merging(units(A, B), units(B, A))
                        .byId("units")
                        .keySet())
                .containsExactly("b", "a", "c");
    }

    @Test
    void targetsAreMergedByTheirAddresses() {
        String fleet = "units: []\nnotifications: [%s]";
        FleetDocument file = fleet(fleet.formatted("{email: a@fleet.example}"));
        FleetDocument current = fleet(fleet.formatted("{email: a@fleet.example, runs: true}"));

        assertThat(current.merging(
                        file,
                        fleet(fleet.formatted(
                                "{email: b@fleet.example}, {email: a@fleet.example, min_severity: 500}"))))
                .isEqualTo(fleet(fleet.formatted(
                        "{email: b@fleet.example}, {email: a@fleet.example, runs: true, min_severity: 500}")));
    }

    @Test
    void aRemovedUnitLeavesNoNameBehindAndNoTargetThatHearsOfEveryUnit() {
        FleetDocument before = fleet(
                "default_unit: a\nunits: [%s, %s]\n".formatted(A, B)
                        + "notifications: [{email: own@fleet.example, units: [a]}, {email: both@fleet.example, units: [a, b]}]");

        FleetDocument after = before.withoutEntry("units", "a");

        assertThat(after)
                .isEqualTo(fleet("units: [" + B + "]\nnotifications: [{email: both@fleet.example, units: [b]}]"));
        assertThat(before.changesTo(after))
                .containsExactly(
                        "Changed default_unit from a to (not set)",
                        "Removed unit a",
                        "Removed the notification target own@fleet.example",
                        "Changed the notification target both@fleet.example: units from [a, b] to [b]");
    }

    @Test
    void aDocumentLoadsAsItsFileDid() throws IOException {
        String yaml = """
                units:
                  - &first {id: 007, name: 1.50, host: "::1", port: 0x1F6, profile: own, unattended: yes, inputs: {level: }}
                  - {<<: *first, id: 7, unit_id: 2, name: "true", parameters: {code: 0042, small: 0.0001}, nameplate: {serial: 1e5}}
                profiles:
                  - id: own
                    dialect: modicon
                    parameters: {code: "0041", mask: 0x10, small: 1.0, on: True, wait: {default: 90s, max: 1h}}
                    tags: [{name: a, at: 00001, type: bool, states: {0: Off, 1: On}}]
                """;
        FleetDocument document =
                FleetDocument.of(Json.MAPPER.readTree(Json.write(fleet(yaml).tree())));

        assertThat(new FleetText(document).load()).isEqualTo(FleetLoader.parse(yaml));
        assertThat(fleet(new FleetText(document).yaml())).isEqualTo(document);
    }

    @Property(seed = "20", tries = 500)
    void anyTextStaysText(@ForAll @StringLength(max = 40) String text) {
        JsonNode tree = Json.tree(Map.of("key", List.of(text)));

        assertThat(YamlFile.parse("text", String.join("\n", YamlText.lines(tree)))
                        .tree())
                .isEqualTo(tree);
    }

    @Test
    void aFaultNamesItsUnitOrProfile() {
        FleetDocument faulty = units(A).withEntry("units", Json.tree(Map.of("id", "b", "hots", "b.example")))
                .withEntry("profiles", Json.tree(Map.of("id", "own", "extends", "nothing")));

        assertThatThrownBy(() -> new FleetText(faulty).load())
                .hasMessageContaining("unit b: unknown key 'hots'; did you mean 'host'?")
                .hasMessageContaining("profile own: extends: unknown profile");
        assertThatThrownBy(() -> fleet("units: []\nprofiles: [other.yaml]"))
                .hasMessageContaining("only a fleet file can name other files");
    }
}
