package dev.permeate.history.membrane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.history.MembraneHealth.State;
import dev.permeate.contracts.history.MembraneHealth.TrendPoint;
import dev.permeate.contracts.sequence.MembraneThresholds;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MembraneHealthTest {
    @Test
    void needsTwoRunsToCompare() {
        assertThat(health().status()).isEqualTo(State.NO_DATA);
        assertThat(health(0.004).status()).isEqualTo(State.LEARNING);
        assertThat(health(0.004, 0.004).status()).isEqualTo(State.GOOD);
    }

    @Test
    void advisesCleaningFromAFallOfTenPercent() {
        assertThat(health(0.004, 0.00361).status()).isEqualTo(State.GOOD);
        MembraneHealth fouled = health(0.004, 0.0036);
        assertThat(fouled.status()).isEqualTo(State.CLEAN);
        assertThat(fouled.advice()).contains("10.0% below");
    }

    @Test
    void aSlowFallDoesNotDragTheBaselineDown() {
        MembraneHealth health = health(101, 100, 99, 96, 93, 91, 88);
        assertThat(health.baseline()).isEqualTo(100);
        assertThat(health.changePercent()).isEqualTo(-12);
    }

    @Test
    void aFallenRunNeverJoinsTheBaseline() {
        MembraneHealth health = health(100, 85.5, 85.5, 85.5, 85.5);
        assertThat(health.status()).isEqualTo(State.CLEAN);
        assertThat(health.runs()).map(TrendPoint::changePercent).containsExactly(null, -14.5, -14.5, -14.5, -14.5);
        assertThat(health(100, 93, 93, 89).status()).isEqualTo(State.CLEAN);
    }

    @Test
    void theAdviceStandsUntilATrueRecovery() {
        assertThat(health(100, 88, 92).advice()).contains("8.0% below", "not recovered", "Clean the membrane");
        assertThat(health(100, 88, 0, 92).status()).isEqualTo(State.CLEAN);
        assertThat(health(100, 88, 96).status()).isEqualTo(State.GOOD);
        assertThat(health(100, 88, 96, 92).status()).isEqualTo(State.GOOD);
    }

    @Test
    void aLaterRunNeverMovesAPoint() {
        Random random = new Random(13);
        for (int round = 0; round < 200; round++) {
            double[] figures = random.doubles(8, 80, 110).toArray();
            List<TrendPoint> all = health(figures).runs();
            for (int count = 1; count < figures.length; count++) {
                assertThat(health(Arrays.copyOf(figures, count)).runs()).isEqualTo(all.subList(0, count));
            }
        }
    }

    @Test
    void noFlowIsAFaultOfItsOwn() {
        MembraneHealth dry = health(100, 0);
        assertThat(dry.status()).isEqualTo(State.NO_FLOW);
        assertThat(dry.changePercent()).isNull();
        assertThat(dry.advice()).contains("no product flow").doesNotContain("%", "lean");
        assertThat(health(0).status()).isEqualTo(State.NO_FLOW);
        assertThat(health(100, 0.01).status()).isEqualTo(State.NO_FLOW);
        assertThat(health(100, 0, 92).status()).isEqualTo(State.GOOD);
        assertThat(health(100, 85, 0).advice()).contains("advice to clean the membrane stands");
        assertThat(health(0, 50).status()).isEqualTo(State.LEARNING);
    }

    @Test
    void saysSinceTheReset() {
        MembraneHealth.Reset reset = new MembraneHealth.Reset(Instant.EPOCH, "skipper");
        assertThat(MembraneAdvice.of("u", reset, List.of(), MembraneThresholds.DEFAULT)
                        .advice())
                .endsWith("since the reset.");
        assertThat(health().advice()).doesNotContain("reset");
    }

    @Test
    void aProfileSetsItsOwnThresholds() {
        MembraneThresholds lenient = new MembraneThresholds(20, 15, 6, 2);

        assertThat(health(lenient, 100, 85).status()).isEqualTo(State.GOOD);
        assertThat(health(lenient, 100, 80).advice()).contains("20.0% below").doesNotContain("not recovered");
        assertThat(health(lenient, 100, 80, 84).advice()).contains("not recovered");
        assertThat(health(lenient, 100, 80, 85).status()).isEqualTo(State.GOOD);
        MembraneHealth learnt = health(lenient, 100, 94, 120, 97);
        assertThat(learnt.baselineRuns()).isEqualTo(2);
        assertThat(learnt.baseline()).isEqualTo(97);
    }

    private static MembraneHealth health(double... figures) {
        return health(MembraneThresholds.DEFAULT, figures);
    }

    private static MembraneHealth health(MembraneThresholds thresholds, double... figures) {
        List<MeasuredRun> runs = IntStream.range(0, figures.length)
                .mapToObj(n -> new MeasuredRun("r" + n, Instant.ofEpochSecond(n), figures[n], null, null))
                .toList();
        return MembraneAdvice.of("u", null, runs, thresholds);
    }
}
