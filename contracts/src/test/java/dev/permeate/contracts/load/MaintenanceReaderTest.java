package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.profile.MaintenanceItem;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaintenanceReaderTest {
    private static final String TANK = """
            id: own
            parameters: {oil_days: 90, wait: 5s}
            tags:
              - {name: n, table: holding, address: 0}
              - {name: pump, table: coil, address: 0}
            """;

    private static final String RUNS = """
            runs:
              {mode: n, mode_register: n, idle: [0], requested: 1, pump: pump, steps: [{name: make, mode: 2}],
               log: {step: make, gallons: n, tds: n, flow: n, pressure: n%s}}
            """;

    @Test
    void aProfileWithoutRunsMayHaveItemsDueByDaysThatAUnitSets() {
        MaintenanceItem item = ProfileLoader.parse(TANK + "maintenance: [{id: oil, days: oil_days}]")
                .maintenance()
                .get(0);

        assertThat(item.label()).isEqualTo("oil");
        assertThat(item.days().of(Map.of("oil_days", 30L))).isEqualTo(30);
        assertThat(item.hours().of(Map.of())).isZero();
        assertThat(ProfileLoader.parse(TANK).maintenance()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            -                  | {id: a, hours: 5}                  | hours: it needs the profile's 'runs'
            -                  | {id: a}                            | would never be due
            -                  | {id: a, days: -1}                  | not negative
            -                  | {id: a, days: 90d}                 | expected a number
            -                  | {id: a, days: wait}                | 'wait' is neither a number nor a parameter
            -                  | {id: a, days: oil_day}             | oil_days
            -                  | {id: a, days: 1}, {id: a, days: 2} | duplicate 'a'
            ""                 | {id: a, clogging: {warn_at: 20}}   | it needs 'feed_pressure'
            , feed_pressure: n | {id: a, clogging: {warn_at: 100}}  | less than 100
            , temperature: n   | {id: a, days: 1}                   | needs the unit °C or °F
            """)
    void aFaultNamesItsCause(String logKeys, String items, String cause) {
        String runs = logKeys.equals("-") ? "" : RUNS.formatted(logKeys);

        assertThatThrownBy(() -> ProfileLoader.parse(TANK + runs + "maintenance: [" + items + "]"))
                .hasMessageContaining(cause);
    }
}
