package dev.permeate.history.membrane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.CleaningForecast;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.history.TdsTrend;
import dev.permeate.contracts.sequence.MembraneThresholds;
import dev.permeate.history.fixture.Season;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The forecast on simulated seasons. docs/upkeep.md has the method, and the rates over more seeds. */
class MembraneSeasonsTest {
    /** What was said 30 days before the day on which the membrane had truly lost a tenth. */
    private record MonthAhead(double due, MembraneHealth health) {
        boolean forecast() {
            return health.forecast().status() == CleaningForecast.State.DECLINING;
        }

        double daysLate() {
            return Season.dayOf(health.forecast().date()) - due;
        }

        boolean covered() {
            Instant latest = health.forecast().latest();
            return Season.dayOf(health.forecast().earliest()) - 0.5 <= due
                    && (latest == null || due <= Season.dayOf(latest) + 0.5);
        }
    }

    @Test
    void aSteadyDeclineIsForecastAMonthAhead() {
        Rates rates = monthAhead("steady", 90, 240, 1);

        assertThat(rates.forecast()).isGreaterThan(80);
        assertThat(rates.covered()).isGreaterThan(82);
        assertThat(rates.medianMiss()).isLessThan(20);
    }

    @Test
    void aDeclineThatGathersPaceIsStillSeenButItsDateIsLate() {
        Rates rates = monthAhead("quickening", 90, 240, 2);

        assertThat(rates.forecast()).isGreaterThan(50);
        assertThat(rates.late()).isGreaterThan(50);
    }

    @Test
    void aQuickDeclineLeavesFewRunsToForecastFrom() {
        assertThat(monthAhead("quick", 45, 90, 1).forecast()).isBetween(10.0, 80.0);
    }

    @Test
    void aSoundMembraneAlmostNeverRaisesAnything() {
        List<List<MembraneHealth>> seasons = Season.seeds()
                .mapToObj(seed -> runs(new Season(seed, 180), day -> 0))
                .map(runs -> IntStream.rangeClosed(1, runs.size())
                        .mapToObj(count -> health(runs.subList(0, count)))
                        .toList())
                .toList();

        assertThat(ever("a date", seasons, health -> health.forecast().date() != null))
                .isLessThan(10);
        assertThat(ever("a date within 30 days", seasons, MembraneSeasonsTest::warnsOfCleaning))
                .isLessThan(5);
        assertThat(ever("advice to clean", seasons, health -> health.status() == MembraneHealth.State.CLEAN))
                .isLessThan(15);
        assertThat(ever("rising TDS", seasons, health -> health.tds().status() == TdsTrend.State.RISING))
                .isLessThan(5);
    }

    private record Rates(double forecast, double covered, double late, double medianMiss) {}

    private static Rates monthAhead(String name, double soonest, double latest, double power) {
        List<MonthAhead> all = Season.seeds()
                .mapToObj(seed -> {
                    double due = new SplittableRandom(~seed).nextDouble(soonest, latest);
                    return new MonthAhead(
                            due, health(runs(new Season(seed, due - 30), day -> 0.1 * Math.pow(day / due, power))));
                })
                .toList();
        List<MonthAhead> dated = all.stream().filter(MonthAhead::forecast).toList();
        double miss = DailyFigure.median(dated.stream().mapToDouble(each -> Math.abs(each.daysLate())));
        double width = DailyFigure.median(dated.stream()
                .map(each -> each.health().forecast())
                .mapToDouble(each -> each.latest() == null
                        ? Double.POSITIVE_INFINITY
                        : Season.dayOf(each.latest()) - Season.dayOf(each.earliest())));
        System.out.printf("Seasons: %s: median miss %.0f days, median range %.0f days%n", name, miss, width);
        Season.rate(
                name + ", rising TDS",
                all.stream()
                        .filter(each -> each.health().tds().status() == TdsTrend.State.RISING)
                        .count(),
                all.size());
        return new Rates(
                Season.rate(name + ", forecast", dated.size(), all.size()),
                Season.rate(
                        name + ", covered",
                        dated.stream().filter(MonthAhead::covered).count(),
                        dated.size()),
                Season.rate(
                        name + ", late",
                        dated.stream().filter(each -> each.daysLate() > 0).count(),
                        dated.size()),
                miss);
    }

    private static boolean warnsOfCleaning(MembraneHealth health) {
        Instant date = health.forecast().date();
        return date != null
                && Season.dayOf(date)
                        <= Season.dayOf(health.runs()
                                        .get(health.runs().size() - 1)
                                        .started())
                                + 30;
    }

    private static double ever(String what, List<List<MembraneHealth>> seasons, Predicate<MembraneHealth> raised) {
        return Season.rate(
                "sound, ever " + what,
                seasons.stream()
                        .filter(season -> season.stream().anyMatch(raised))
                        .count(),
                seasons.size());
    }

    private static MembraneHealth health(List<MeasuredRun> runs) {
        return MembraneAdvice.of("u", null, runs, MembraneThresholds.DEFAULT);
    }

    /** @param lost the share of its flow that the membrane has lost by each day */
    private static List<MeasuredRun> runs(Season season, DoubleUnaryOperator lost) {
        double flowPerDegree = season.between(1.030, 1.038);
        double saltPerDegree = season.between(1.02, 1.05);
        double noise = season.between(0.005, 0.015);
        List<MeasuredRun> runs = new ArrayList<>();
        for (Season.Outing outing : season.outings()) {
            double warmer = outing.celsius() - 25;
            double loss = lost.applyAsDouble(outing.day());
            double upset = outing.odd() ? season.between(-0.08, 0.04) : 0;
            double flow = Math.pow(flowPerDegree, warmer)
                    * (1 - loss)
                    * (1 - 0.007 * outing.drift() + noise * season.noise() + upset);
            double tds = 200
                    * Math.pow(saltPerDegree, warmer)
                    * (1 + 3 * loss)
                    * (1 + 0.03 * outing.drift() + 0.03 * season.noise() - 5 * upset);
            double measured = outing.celsius() + 0.2 * season.noise();
            runs.add(new MeasuredRun(
                    "r" + runs.size(), outing.started(), flow / profileCorrection(measured) / 200, tds, measured));
        }
        return runs;
    }

    /** As in the built-in profile's {@code corrected_flow}. The simulated membranes follow other curves. */
    private static double profileCorrection(double celsius) {
        return Math.exp((celsius >= 25 ? 2640 : 3020) * (1.0 / 298 - 1 / (273 + celsius)));
    }
}
