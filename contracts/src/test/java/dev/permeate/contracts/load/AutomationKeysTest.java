package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.fleet.Unit;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutomationKeysTest {
    private static Unit unit(String keys) {
        return FleetLoader.parse("units: [{id: a, host: a.example, " + keys + "}]")
                .unit("a")
                .orElseThrow();
    }

    @Test
    void allAreOffUnlessTheyAreGiven() {
        assertThat(unit("max_run: off"))
                .extracting(Unit::unattended, Unit::maxRun, Unit::stopOn)
                .containsExactly(false, null, List.of());
        assertThat(unit("unattended: true, max_run: 6h, stop_on: [pressure_high_1]"))
                .extracting(Unit::unattended, Unit::maxRun, Unit::stopOn)
                .containsExactly(true, Duration.ofHours(6), List.of("pressure_high_1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            max_run: 6                  | not a duration
            max_run: 0s                 | 1s to 30d
            unattended: maybe           | true or false
            stop_on: [feed_presure_low] | feed_pressure_low
            stop_on: feed_pressure_low  | expected a list
            stop_on: [command_failed]   | would refuse
            """)
    void aFaultIsNamed(String keys, String fault) {
        assertThatThrownBy(() -> unit(keys))
                .isInstanceOf(InvalidFileException.class)
                .hasMessageContaining(fault);
    }
}
