package dev.permeate.history.keyscans;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GallonCounterTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a first reading of nothing     | 0 40000 40010             | 10
            a reading of nothing           | 40000 0 40005 40010       | 10
            a dip of a small counter       | 50 0 0 0 51               | 1
            a spike                        | 40000 99999 40001         | 1
            a small spike                  | 100 150 150 100.2 100.3   | 0.3
            a first reading too high       | 150 100 101               | 1
            a lasting rise                 | 40000 40000 40100 40100   | 100
            a counter that is set          | 40000 40100.5 40101.5     | 1
            a reset                        | 500 504 0 4               | 8
            a reset and then a spike       | 500 0 1 9999 2            | 2
            two resets                     | 900 901 5 85 185 0 3      | 184
            """)
    void countsOnlyWaterThatWasMade(String what, String readings, BigDecimal gallons) {
        List<KeyScan> scans = new ArrayList<>();
        for (String reading : readings.split(" ", -1)) {
            scans.add(scan(scans.size(), Double.parseDouble(reading)));
        }
        assertThat(GallonCounter.rises(scans).stream()
                        .map(GallonCounter.Rise::gallons)
                        .reduce(BigDecimal.ZERO, BigDecimal::add))
                .isEqualByComparingTo(gallons);
    }

    @Test
    void moreCanBeMadeOutOfSightThanBetweenTwoScans() {
        assertThat(GallonCounter.rises(List.of(scan(0, 40_000), scan(7200, 0), scan(7201, 40_300))))
                .singleElement()
                .satisfies(rise -> assertThat(rise.gallons()).isEqualByComparingTo("300"))
                .matches(rise -> !rise.withoutGap());
        assertThat(GallonCounter.rises(List.of(scan(0, 0), scan(60, 40_000)))).isEmpty();
    }

    private static KeyScan scan(long second, double gallons) {
        return new KeyScan(second * 1000, 6000, 0, true, 7, true, gallons);
    }
}
