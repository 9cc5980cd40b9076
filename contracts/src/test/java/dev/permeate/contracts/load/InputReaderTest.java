package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.expression.Guards;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.ProfileInputs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputReaderTest {
    private static final String DAY_TANK = """
            id: day-tank
            parameters: {capacity: 1200}
            inputs: {heel: {unit: deg, stale_after: 10s}}
            tags:
              - {name: Level, table: holding, address: 0, type: int16, unit: "%"}
              - {name: Spare, table: holding, address: 1, type: int16, scan: false}
              - {name: Float, table: coil, address: 0, type: bool}
              - {name: Litres, expression: "Level / 100 * capacity", unit: L}
              - {name: Full, expression: "Litres > 1000"}
              - {name: Tilt, expression: "abs(heel)"}
              - {name: Corrected, expression: "Level - Tilt"}
            """;
    private static final String NAMES_A_LEVEL = """
            id: filler
            tags:
              - {name: valve, table: coil, address: 0, type: bool, write: sequence}
              - {name: room, expression: "100 - tank_level"}
            alarms:
              - {id: low, when: "tank_level < 20", message: "The tank is at {tank_level} %"}
            sequences:
              - {command: fill, steps: [{name: open, write: valve, value: true, guard: "tank_level < 90"}]}
            """;

    @TempDir
    Path folder;

    private Fleet load(String profile, String unitKeys, String... moreUnits) throws IOException {
        Files.writeString(folder.resolve("tank.yaml"), DAY_TANK);
        Files.writeString(folder.resolve("own.yaml"), profile);
        String fleet = """
                profiles: [tank.yaml, own.yaml]
                units:
                  - {id: wm, host: wm.example, %s}
                  - {id: day-tank, host: tank.example, profile: day-tank}
                """.formatted(unitKeys) + String.join("\n", moreUnits);
        return FleetLoader.load(Files.writeString(folder.resolve("fleet.yaml"), fleet));
    }

    private Map<String, Input> inputs(String unitKeys) throws IOException {
        return load(DAY_TANK.replace("day-tank", "own"), unitKeys)
                .unit("wm")
                .orElseThrow()
                .inputs();
    }

    @Test
    void aStopCannotDependOnAnInputEvenThroughADerivedTag() {
        String profile = NAMES_A_LEVEL.replace("command: fill", "command: stop").replace("tank_level < 90", "room > 10")
                + "inputs: {tank_level: {}}";

        assertThatThrownBy(() -> ProfileLoader.parse(profile))
                .hasMessageContaining("a stop cannot depend on the input 'tank_level'");
    }

    @Test
    void anInputIsStaleAfterTwoMinutesUnlessItSaysOtherwise() throws IOException {
        assertThat(inputs("inputs: {tank_level: {unit: '%'}, wind: {stale_after: 5s}, bare: }")
                        .values())
                .containsExactly(
                        new Input("tank_level", "%", Duration.ofMinutes(2), null),
                        new Input("wind", "", Duration.ofSeconds(5), null),
                        new Input("bare", "", Duration.ofMinutes(2), null));
    }

    @Test
    void aSourceMayBeALaterUnitsTagAndLendsItsUnitOfMeasure() throws IOException {
        assertThat(inputs("inputs: {stock: {from: 'unit:day-tank/Litres'}}").values())
                .containsExactly(
                        new Input("stock", "L", Duration.ofMinutes(2), new Input.Source("day-tank", "Litres")));
    }

    @Test
    void aUnitOverridesItsProfilesInputKeyByKey() throws IOException {
        assertThat(inputs("profile: own").values())
                .containsExactly(new Input("heel", "deg", Duration.ofSeconds(10), null));
        assertThat(inputs("profile: own, inputs: {heel: {stale_after: 1m}}").values())
                .containsExactly(new Input("heel", "deg", Duration.ofMinutes(1), null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x: {from: 'unit:daytank/Level'}                       | unknown unit 'daytank'; did you mean 'day-tank'?
            x: {from: 'unit:day-tank/level'}                      | has no tag 'level'; did you mean 'Level'?
            x: {from: 'day-tank/Level'}                           | such as unit:day-tank/Level
            x: {from: 'unit:day-tank/Spare'}                      | scan: false
            x: {from: 'unit:day-tank/Float'}                      | holds true or false
            x: {from: 'unit:day-tank/Full'}                       | holds true or false
            x: {from: 'unit:day-tank/heel'}                       | is itself an input
            x: {from: 'unit:wm/x'}                                | is itself an input
            x: {from: 'unit:day-tank/Corrected'}                  | computed from the input 'heel'
            x: {from: 'unit:day-tank/Litres', unit: '%'}          | the source is in 'L' and the input in '%'
            x: {from: 'unit:day-tank/Level', stale_after: 1500ms} | at least 2s, two scans of day-tank
            x: {stale_after: 500ms}                               | at least the unit's scan, 1s
            x: {stale_after: 2d}                                  | expected 100ms to 1d
            x: {stale: 1m}                                        | did you mean 'stale_after'?
            x: 5                                                  | expected keys and values
            feed_pressure: {}                                     | has a tag of that name
            recovery: {}                                          | has a tag of that name
            tds_high: {}                                          | has a parameter of that name
            tank-level: {}                                        | cannot be a name
            """)
    void aFaultNamesItsCauseAndItsLine(String input, String fault) {
        assertThatThrownBy(() -> inputs("inputs: {" + input + "}"))
                .isInstanceOfSatisfying(
                        InvalidFileException.class,
                        e -> assertThat(e.faults()).singleElement().asString().contains("fleet.yaml:3:", fault));
    }

    @Test
    void aUnitHasThirtyTwoInputsAtMost() {
        String many = IntStream.range(0, 33).mapToObj(n -> "i" + n + ": {}").collect(Collectors.joining(", "));

        assertThatThrownBy(() -> inputs("inputs: {" + many + "}")).hasMessageContaining("32 at most, not 33");
    }

    @Test
    void aProfileMayNameAnInputThatOnlyItsUnitsDeclare() throws IOException {
        Profile profile = load(NAMES_A_LEVEL, "profile: filler, inputs: {tank_level: {unit: '%'}}")
                .unit("wm")
                .orElseThrow()
                .profile();

        assertThat(profile.inputs().assumed()).containsExactly("tank_level");
        assertThat(Guards.compile(profile, "room > 5 && tank_level > 1").names())
                .containsExactly("tank_level");
    }

    @Test
    void aUnitThatLacksAnInputWhichItsProfileNamesIsAFault() {
        assertThatThrownBy(() -> load(
                        NAMES_A_LEVEL,
                        "profile: filler, inputs: {tank_level: {}}",
                        "  - {id: other, host: other.example, profile: filler}"))
                .hasMessageContaining(
                        "fleet.yaml:5: inputs: profile filler names 'tank_level', so this unit must declare");
        assertThatThrownBy(() -> load(NAMES_A_LEVEL, "profile: filler"))
                .hasMessageContaining("declare it under 'inputs'");
    }

    @Test
    void aProfileThatDeclaresItsInputsCanBeCheckedAlone() {
        String declaring = NAMES_A_LEVEL + "inputs: {tank_level: {unit: '%'}}\n";

        assertThat(ProfileLoader.parse(declaring).inputs().declared()).containsOnlyKeys("tank_level");
        assertThatThrownBy(() -> ProfileLoader.parse(declaring.replace("write: valve", "write: tank_level")))
                .hasMessageContaining("'tank_level' is not a tag in the PLC");
        assertThatThrownBy(() -> ProfileLoader.parse(declaring.replace("unit: '%'", "from: 'unit:a/b'")))
                .hasMessageContaining("give it in the fleet file");
    }

    @Test
    void aProfilesOwnTagKeepsItsMeaningThoughAnotherUnitHasAnInputOfThatName() throws IOException {
        Fleet fleet = load(
                NAMES_A_LEVEL.replace("tags:", "tags:\n  - {name: tank_level, table: input, address: 0, type: int16}"),
                "inputs: {tank_level: {}}",
                "  - {id: other, host: other.example, profile: filler}");

        assertThat(fleet.unit("other").orElseThrow().profile().inputs()).isEqualTo(ProfileInputs.NONE);
    }
}
