package dev.permeate.history.report;

import dev.permeate.contracts.history.ProductionPage;
import dev.permeate.contracts.history.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One unit's figures for each period, while they are being added up. */
final class UnitTotals {
    private final ReportGrid grid;
    private final double[] gallons;
    private final double[] seconds;
    private final double[] tdsSums;
    private final double[] tdsSeconds;
    private final double[] flowSums;
    private final int[] flows;
    private final int[] runs;
    private final int[] alarms;
    private final List<Span> outages = new ArrayList<>();

    UnitTotals(ReportGrid grid) {
        this.grid = grid;
        int periods = grid.periods().size();
        gallons = new double[periods];
        seconds = new double[periods];
        tdsSums = new double[periods];
        tdsSeconds = new double[periods];
        flowSums = new double[periods];
        flows = new int[periods];
        runs = new int[periods];
        alarms = new int[periods];
    }

    /** A run counts where it began. Its water and hours are shared out by time. */
    void add(PackedRun run) {
        int first = grid.edges().bucketAt(run.started());
        if (first >= 0) {
            runs[first] += run.counted() ? 1 : 0;
            if (run.flow() > 0) {
                flowSums[first] += run.flow();
                flows[first]++;
            }
        }
        if (run.ended() > grid.edges().start(first + 1)) {
            Span time = new Span(run.started(), run.ended());
            grid.share(time, (period, millis) -> add(run, period, (double) millis / time.length()));
        } else if (first >= 0) {
            add(run, first, 1);
        }
    }

    private void add(PackedRun run, int period, double share) {
        gallons[period] += share * run.gallons();
        seconds[period] += share * run.seconds();
        if (!Double.isNaN(run.tds())) {
            double weight = share * Math.max(run.seconds(), 1);
            tdsSums[period] += weight * run.tds();
            tdsSeconds[period] += weight;
        }
    }

    void addAlarms(int period, int count) {
        alarms[period] += count;
    }

    /**
     * @param changes in order: each a time in milliseconds, doubled, and plus one if contact was lost then
     * @param now the end of an outage that has had none
     */
    void addContactChanges(Long[] changes, long now) {
        Long lost = null;
        for (long change : changes) {
            if (change % 2 == 1) {
                lost = lost == null ? change / 2 : lost;
            } else if (lost != null) {
                outages.add(new Span(lost, change / 2));
                lost = null;
            }
        }
        if (lost != null) {
            outages.add(new Span(lost, now));
        }
    }

    /** @param baseline the membrane's flow per PSI when it was clean; null if there is none yet */
    ProductionPage.UnitProduction finish(String unit, String name, @Nullable Double baseline) {
        double[] tds = new double[runs.length];
        double[] change = new double[runs.length];
        Arrays.setAll(tds, period -> round(tdsSums[period] / tdsSeconds[period], 10));
        Arrays.setAll(
                change,
                period -> baseline == null
                        ? Double.NaN
                        : round((flowSums[period] / flows[period] / baseline - 1) * 100, 10));
        Arrays.setAll(gallons, period -> round(gallons[period], 1000));
        Arrays.setAll(seconds, period -> round(seconds[period], 1000));
        return new ProductionPage.UnitProduction(
                unit, name, gallons, seconds, runs, tds, change, alarms, outOfContact());
    }

    /** The link's events and its alarm tell of the same outages, so time that both cover counts once. */
    private long[] outOfContact() {
        long[] millis = new long[runs.length];
        outages.sort(Comparator.comparingLong(Span::from));
        long counted = Long.MIN_VALUE;
        for (Span outage : outages) {
            grid.share(
                    new Span(Math.max(counted, outage.from()), outage.to()), (period, part) -> millis[period] += part);
            counted = Math.max(counted, outage.to());
        }
        return millis;
    }

    private static double round(double value, double steps) {
        return Math.rint(value * steps) / steps + 0.0;
    }
}
