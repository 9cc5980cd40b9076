package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.fleet.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DescriptionKeysTest {
    private static Unit unit(String keys) {
        return FleetLoader.parse("units: [{id: a, host: a.example, " + keys + "}]")
                .units()
                .get("a");
    }

    @Test
    void aNameplateKeepsItsOrderAndItsTextAndSpellsItsFieldsOneWay() {
        Unit unit = unit(
                "path: [Pier 4, 2], nameplate: {Manufacturer: Bäcker, SerialNumber: 0042, hull-side: port, YEAR: 2021}");

        assertThat(unit.path()).containsExactly("Pier 4", "2");
        assertThat(unit.nameplate())
                .hasToString("{manufacturer=Bäcker, serial_number=0042, hull_side=port, year=2021}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "path: Pier 4 | expected a list",
                "path: [a/b] | without '/'",
                "path: [\" \"] | a name of up to 64",
                "path: [a, b, c, d, e, f, g, h, i] | 0 to 8 entries",
                "nameplate: Acme | expected keys and values",
                "nameplate: {year: 21} | a year such as 2021",
                "nameplate: {model: [a]} | a single value",
                "nameplate: {9: a} | a letter first",
                "nameplate: {serial_number: 1, Serial Number: 2} | duplicate"
            })
    void aFaultNamesItsCause(String keys, String cause) {
        assertThatThrownBy(() -> unit(keys))
                .isInstanceOf(InvalidFileException.class)
                .hasMessageContaining(cause);
    }
}
