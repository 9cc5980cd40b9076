package dev.permeate.systemtests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReportTest {
    private final Report report = new Report();

    @Test
    void aFigureAtItsLimitMeetsIt() {
        report.check("Delay", 100, "%.0f ms", Target.atMost(100));
        report.check("Rate", 22_000, "%,.0f", Target.atLeast(22_000), "warm");

        assertThat(report.failed()).isFalse();
        assertThat(report.table()).isEqualTo("""
                Measure  Result         Target
                Delay    100 ms         <= 100 ms  met
                Rate     22,000 (warm)  >= 22,000  met""");
    }

    @Test
    void aMissedAimShowsButOnlyAMissedTargetFails() {
        report.check("Units", 2000, "%.0f", Target.atLeast(3000).asAim());
        assertThat(report.table()).contains("aim: >= 3000  MISSED");
        assertThat(report.failed()).isFalse();

        report.check("Delay", 101, "%.0f", Target.atMost(100));
        assertThat(report.failed()).isTrue();
    }

    @Test
    void oneThatNeverCameIsAMissAmongAnyNumberOfQuickOnes() {
        Latencies latencies = new Latencies();
        IntStream.range(0, 1000).forEach(n -> latencies.add(1));
        report.checkP99("Delay", latencies, 100);
        assertThat(report.failed()).isFalse();

        latencies.addLost();
        report.checkP99("Delay", latencies, 100);
        assertThat(report.failed()).isTrue();
    }

    @Test
    void measuringNothingIsAMiss() {
        report.checkP99("Delay", new Latencies(), 100);

        assertThat(report.failed()).isTrue();
        assertThat(Target.atLeast(0).isMetBy(Double.NaN)).isFalse();
    }
}
