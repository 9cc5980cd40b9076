package dev.permeate.history.membrane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.permeate.contracts.history.CleaningForecast;
import dev.permeate.contracts.history.CleaningForecast.State;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.history.TdsTrend;
import dev.permeate.contracts.sequence.MembraneThresholds;
import java.time.Duration;
import java.time.Instant;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ForecastingTest {
    @Test
    void aForecastNeedsEnoughDaysSpreadWidelyEnough() {
        assertThat(health(7, n -> run(5 * n, 100 - n, 200, 25.0)).forecast().status())
                .isEqualTo(State.TOO_FEW_RUNS);
        MembraneHealth oneBusyWeek = health(70, n -> run(n / 10.0, 100 - n / 10.0, 200, 25.0));

        assertThat(oneBusyWeek.forecast().advice()).contains("too few runs");
        assertThat(oneBusyWeek.forecast().date()).isNull();
        assertThat(oneBusyWeek.tds().status()).isEqualTo(TdsTrend.State.TOO_FEW_RUNS);
    }

    @Test
    void aStraightLineIsFollowedToTheThresholdPastOddAndDryRuns() {
        CleaningForecast forecast = health(50, n -> run(n, n == 45 ? 0 : n == 48 ? 80 : 100 - n / 10.0, 200, null))
                .forecast();

        assertThat(forecast.date()).isBetween(day(98), day(102));
        assertThat(forecast.earliest()).isBetween(day(70), day(97));
        assertThat(forecast.latest()).isBetween(day(103), day(130));
        assertThat(forecast.percentPerMonth()).isEqualTo(-3);
        assertThat(forecast.days()).isEqualTo(49);
    }

    @Test
    void aTrendThatHasPassedTheThresholdIsDueOnTheDayOfTheLatestRun() {
        CleaningForecast forecast =
                health(30, n -> run(n, 100 - n / 2.0, 200, 25.0)).forecast();

        assertThat(forecast.date()).isEqualTo(day(29.5));
        assertThat(forecast.advice()).contains("has reached");
    }

    @Test
    void identicalRunsShowNoDecline() {
        MembraneHealth health = health(30, n -> run(n, 100, 200, 25.0));

        assertThat(health.forecast().status()).isEqualTo(State.NO_DECLINE);
        assertThat(health.tds().status()).isEqualTo(TdsTrend.State.STEADY);
    }

    @Test
    void warmingWaterIsNotTakenForASaltierProductButARiseIsSeen() {
        TdsTrend warming = health(60, n -> run(n, 100, 150 * Math.pow(1.04, n / 5.0), 15 + n / 5.0))
                .tds();
        TdsTrend leaking = health(60, n -> run(n, 100, 200 * Math.pow(1.2, n / 30.0), 25.0))
                .tds();

        assertThat(warming.status()).isEqualTo(TdsTrend.State.STEADY);
        assertThat(leaking.status()).isEqualTo(TdsTrend.State.RISING);
        assertThat(leaking.percentPerMonth()).isCloseTo(20, within(0.1));
        assertThat(health(1, n -> run(n, 100, 200, null)).tds().temperatureCorrected())
                .isFalse();
    }

    private static Instant day(double day) {
        return Instant.ofEpochMilli(Math.round(day * Duration.ofDays(1).toMillis()));
    }

    private static MeasuredRun run(double day, double flow, double tds, @Nullable Double celsius) {
        return new MeasuredRun("r" + day, day(day), flow, tds, celsius);
    }

    private static MembraneHealth health(int count, IntFunction<MeasuredRun> run) {
        return MembraneAdvice.of(
                "u", null, IntStream.range(0, count).mapToObj(run).toList(), MembraneThresholds.DEFAULT);
    }
}
