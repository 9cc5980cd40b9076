package dev.permeate.history.maintenance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.FilterTrend.State;
import dev.permeate.history.fixture.Season;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The filter's warning on simulated seasons. docs/upkeep.md has the method, and the rates over more seeds. */
class FilterSeasonsTest {
    private static final double ALARM = 5;
    private static final FilterWatch WATCH = new FilterWatch(20, ALARM, "PSI");

    @Test
    void aCloggingFilterIsWarnedOfSomeRunsBeforeTheAlarm() {
        int[] runsAhead = Season.seeds()
                .mapToInt(FilterSeasonsTest::runsBetweenWarningAndAlarm)
                .sorted()
                .toArray();
        long inTime = Arrays.stream(runsAhead).filter(runs -> runs >= 3).count();
        System.out.printf(
                "Seasons: clogging: median %d runs ahead, least %d%n", runsAhead[runsAhead.length / 2], runsAhead[0]);

        assertThat(Season.rate("clogging, warned 3 runs ahead", inTime, runsAhead.length))
                .isGreaterThan(90);
    }

    @Test
    void aSoundFilterAlmostNeverRaisesAnything() {
        long warned = Season.seeds()
                .mapToObj(seed -> runs(new Season(seed, 90), hours -> 0))
                .filter(runs -> firstWarning(runs) < runs.size())
                .count();

        assertThat(Season.rate(
                        "sound filter, ever warned", warned, Season.seeds().count()))
                .isLessThan(5);
    }

    /** The loss of pressure grows ever faster, as the pores that are left take all the flow. */
    private static int runsBetweenWarningAndAlarm(long seed) {
        Season season = new Season(seed, 600);
        double life = season.between(30, 120);
        double steepness = season.between(2, 5);
        List<FeedRun> runs =
                runs(season, hours -> Math.min(1, Math.expm1(steepness * hours / life) / Math.expm1(steepness)));
        int alarm = 0;
        while (runs.get(alarm).last() >= ALARM) {
            alarm++;
        }
        return alarm - firstWarning(runs);
    }

    private static int firstWarning(List<FeedRun> runs) {
        int run = 0;
        while (run < runs.size() && WATCH.trend(runs.subList(0, run + 1)).status() != State.CLOGGING) {
            run++;
        }
        return run;
    }

    /** @param lost the share of the pressure that the filter takes after so many hours */
    private static List<FeedRun> runs(Season season, DoubleUnaryOperator lost) {
        double clean = season.between(20, 40);
        double hours = 0;
        List<FeedRun> runs = new ArrayList<>();
        for (Season.Outing outing : season.outings()) {
            // Cold water is thicker, the battery's voltage wanders, and an odd run has weed at its intake.
            double supply = clean
                    * (1 + 0.004 * (outing.celsius() - 20) + 0.02 * outing.drift() + 0.02 * season.noise())
                    * (outing.odd() ? season.between(0.7, 1) : 1);
            double first = Math.rint(supply * (1 - lost.applyAsDouble(hours)));
            hours += outing.hours();
            runs.add(new FeedRun(
                    "r" + runs.size(), outing.started(), first, Math.rint(supply * (1 - lost.applyAsDouble(hours)))));
        }
        return runs;
    }
}
