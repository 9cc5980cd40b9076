package dev.permeate.gateway.rest.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasuresTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            1000,  PSI,     68.947573, bar
            1.3,   GPM,     4.921035,  L/min
            212,   °F,      100,       °C
            9000,  gallons, 34068.706056, L
            0.003, GPM/PSI, 0.164708,  L/min/bar
            """)
    void convertsEachUsUnit(double value, String unit, BigDecimal converted, String metricUnit) {
        assertThat((BigDecimal) Measures.METRIC.value(value, unit)).isEqualByComparingTo(converted);
        assertThat(Measures.METRIC.unit(unit)).isEqualTo(metricUnit);
        assertThat(Measures.US.value(value, unit)).isEqualTo(value);
    }

    @Test
    void leavesOtherValuesExactlyAsTheyAre() {
        assertThat(Measures.METRIC.value(Long.MAX_VALUE, "PPM")).isEqualTo(Long.MAX_VALUE);
        assertThat(Measures.METRIC.value(null, "PSI")).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            High pressure 1 is 1021 PSI          | High pressure 1 is 70.4 bar
            At 114.8 °F, and 520 PPM for $5      | At 46.0 °C, and 520 PPM for $5
            9,037 gallons at 1.3 GPM (200psi).   | 34209 L at 4.9 L/min (13.8 bar).
            Between 800 and 950 PSI              | Between 55.2 and 65.5 bar
            It rose by 9 °F                      | It rose by 5.0 °C
            1,5 gallons, 40 gal/h, 2 galleys     | 1,5 gallons, 40 gal/h, 2 galleys
            """)
    void convertsTheFiguresOfAMessage(String message, String metric) {
        assertThat(Measures.METRIC.message(message)).isEqualTo(metric);
        assertThat(Measures.US.message(message)).isEqualTo(message);
    }
}
