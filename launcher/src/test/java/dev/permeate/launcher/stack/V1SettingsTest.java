package dev.permeate.launcher.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.launcher.process.CommandException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class V1SettingsTest {
    private static final V1Settings ALL = new V1Settings(Map.of(
            "PLC_IP",
            "plc.example",
            "PLC_PORT",
            "1502",
            "PLC_UNIT_ID",
            "7",
            "PLC_TIMEOUT",
            "5",
            "DATA_UPDATE_INTERVAL",
            "0.5",
            "MAX_CACHED_ERRORS",
            "20",
            "LOG_LEVEL",
            "warning"));

    private static Unit watermaker(String yaml) {
        return FleetLoader.parse(yaml).unit("watermaker").orElseThrow();
    }

    @Test
    void theVariablesDescribeOneWatermaker() {
        assertThat(watermaker(ALL.fleet(null, null)))
                .extracting(Unit::host, Unit::port, Unit::unitId, Unit::timeout, Unit::scan)
                .containsExactly("plc.example", 1502, 7, Duration.ofSeconds(5), Duration.ofMillis(500));
        assertThat(ALL.serviceEnvironment(false))
                .isEqualTo(Map.of("PERMEATE_MAX_ERRORS", "20", "QUARKUS_LOG_LEVEL", "WARN"));
    }

    @Test
    void flagsOutrankVariables() {
        assertThat(watermaker(ALL.fleet("other.example", 502)))
                .extracting(Unit::host, Unit::port)
                .containsExactly("other.example", 502);
        assertThat(ALL.serviceEnvironment(true))
                .containsEntry("QUARKUS_LOG_CATEGORY__DEV_PERMEATE__LEVEL", "DEBUG")
                .doesNotContainKey("QUARKUS_LOG_LEVEL");
    }

    @Test
    void thereIsNoDefaultAddress() {
        assertThatThrownBy(() -> new V1Settings(Map.of("PLC_IP", " ")).fleet(null, 502))
                .hasMessageContaining("no default address");
    }

    @ParameterizedTest
    @CsvSource({
        "PLC_PORT, 70000",
        "PLC_UNIT_ID, -1",
        "PLC_TIMEOUT, NaN",
        "DATA_UPDATE_INTERVAL, 0",
        "MAX_CACHED_ERRORS, many",
        "LOG_LEVEL, loud"
    })
    void aBadVariableIsNamed(String name, String value) {
        V1Settings settings = new V1Settings(Map.of(name, value));
        assertThatThrownBy(() -> {
                    settings.fleet("plc.example", null);
                    settings.serviceEnvironment(false);
                })
                .isInstanceOf(CommandException.class)
                .hasMessageContainingAll(name, "'" + value + "'");
    }
}
