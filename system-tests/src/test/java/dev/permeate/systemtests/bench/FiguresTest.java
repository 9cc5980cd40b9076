package dev.permeate.systemtests.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class FiguresTest {
    @Test
    void percentilesAreByNearestRankWhateverTheOrder() {
        Latencies latencies = new Latencies();
        IntStream.range(0, 2000).forEach(n -> latencies.add(2000 - n));

        assertThat(latencies.percentile(50)).isEqualTo(1000);
        assertThat(latencies.percentile(99)).isEqualTo(1980);
        assertThat(latencies.percentile(100)).isEqualTo(2000);
    }

    @Test
    void whatWasLostIsSlowerThanAllTheRest() {
        Latencies latencies = new Latencies();
        latencies.addLost();
        latencies.add(1);

        assertThat(latencies.percentile(50)).isEqualTo(1);
        assertThat(latencies.percentile(99)).isInfinite();
    }

    @Test
    void aSawtoothHasNoTrendAndARampHas() {
        assertThat(Trend.rise(List.of(0.0, 500.0, 0.0, 500.0, 0.0))).isZero();
        assertThat(Trend.rise(List.of(10.0, 20.0, 30.0, 40.0))).isEqualTo(30);
        assertThat(Trend.rise(List.of(10.0))).isNaN();
    }

    @Test
    void scansOnScheduleAreCompleteAtAnyPhase() {
        for (long phase : new long[] {0, 1, 500, 999}) {
            List<Long> times =
                    LongStream.range(0, 10).map(n -> n * 1000 + phase).boxed().toList();

            assertThat(Coverage.of(times, 0, 10_000)).isEqualTo(new Coverage(10, 10));
        }
    }

    @Test
    void extraScansDoNotMakeUpForALostOne() {
        assertThat(Coverage.of(List.of(200L, 300L, 400L, 1200L, 3200L), 0, 4000))
                .isEqualTo(new Coverage(4, 3));
    }

    @Test
    void aScanThatSlipsOverAnEdgeIsNotLost() {
        assertThat(Coverage.of(List.of(-1L, 1003L, 1998L, 2997L, 4001L), 0, 4000))
                .isEqualTo(new Coverage(4, 4));
        assertThat(Coverage.of(List.of(-800L, 1200L, 2200L, 4200L), 0, 4000)).isEqualTo(new Coverage(4, 2));
    }

    @Test
    void scansLostAtEitherEndCount() {
        assertThat(Coverage.of(List.of(2200L), 0, 4000)).isEqualTo(new Coverage(4, 1));
        assertThat(Coverage.of(List.of(), 0, 4000)).isEqualTo(new Coverage(4, 0));
    }

    @Test
    void usageCountsEndedChildrenAndSurvivesAnOddName() {
        Usage usage = Usage.parse(
                "7 (a) b c) S 1 7 7 0 -1 4 5 6 0 0 100 20 3 2 20 0",
                "Rss:    4096 kB\nPss_Anon:  512 kB\nPss:    1024 kB\n");

        assertThat(usage).isEqualTo(new Usage(1.25, 1, 4));
    }

    @Test
    void stolenTimeIsAShareOfTheTimeBetweenTwoReadings() {
        MachineTime earlier = MachineTime.parse("cpu  100 0 50 800 5 0 5 40 0 0\ncpu0 50 0 25 400 2 0 3 20 0 0\n");
        MachineTime later = MachineTime.parse("cpu  200 0 70 850 5 0 15 60 30 0\ncpu0 99 0 35 425 2 0 8 30 15 0\n");

        assertThat(later.percentStolenSince(earlier)).isEqualTo(10);
        assertThat(later.percentStolenSince(later)).isZero();
    }

    @Test
    void aRateWithRefusalsIsNoMeasurement() {
        assertThat(ApiLoad.rate("Requests/sec:  123.5\n")).isEqualTo(123.5);
        assertThatThrownBy(() -> ApiLoad.rate("Non-2xx or 3xx responses: 9\nRequests/sec:  123.5\n"))
                .hasMessageContaining("Non-2xx");
    }
}
