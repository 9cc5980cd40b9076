package dev.permeate.history.maintenance;

import dev.permeate.contracts.history.FilterTrend;
import dev.permeate.contracts.history.FilterTrend.FeedPoint;
import dev.permeate.contracts.history.FilterTrend.State;
import java.util.List;

/**
 * Tells a clogging filter by the feed pressure behind it.
 *
 * @param warnAtPercent the fall below the new filter's pressure that counts; 0 or less for none
 * @param floor a pressure that is too low whatever the new filter gave; 0 or less for none
 * @param unit the pressures' unit of measure
 */
record FilterWatch(double warnAtPercent, double floor, String unit) {
    static final int BASELINE_RUNS = 3;

    /** A first run that is further below the best of them met a dirty filter or a poor supply. */
    private static final double BASELINE_SHARE = 0.9;

    /** One low run may be weed at the intake, so another among this many must agree. */
    private static final int RECENT_RUNS = 3;

    /** A run that is down to this share of the baseline cannot wait for another. */
    private static final double STEEP_SHARE = 0.5;

    private static final int TREND_RUNS = 200;

    /** @param runs those since the filter was changed, oldest first */
    FilterTrend trend(List<FeedRun> runs) {
        if (runs.isEmpty()) {
            return new FilterTrend(State.NO_DATA, unit, null, null, null, null, List.of());
        }
        double baseline = baseline(runs.subList(0, Math.min(BASELINE_RUNS, runs.size())));
        double current = runs.get(runs.size() - 1).last();
        double warnBelow = Math.max(floor, warnAtPercent > 0 ? baseline * (1 - warnAtPercent / 100) : 0);
        long low = latest(runs, RECENT_RUNS).stream()
                .filter(run -> run.last() < warnBelow)
                .count();
        boolean clogging = current < warnBelow && (low > 1 || current < Math.max(floor, STEEP_SHARE * baseline));
        return new FilterTrend(
                clogging ? State.CLOGGING : State.GOOD,
                unit,
                baseline,
                current,
                baseline > 0 ? Math.round(1000 * (current / baseline - 1)) / 10.0 : null,
                warnBelow > 0 ? warnBelow : null,
                latest(runs, TREND_RUNS).stream()
                        .map(run -> new FeedPoint(run.started(), run.last()))
                        .toList());
    }

    private static double baseline(List<FeedRun> first) {
        double best = first.stream().mapToDouble(FeedRun::first).max().orElseThrow();
        return first.stream()
                .mapToDouble(FeedRun::first)
                .filter(pressure -> pressure >= BASELINE_SHARE * best)
                .average()
                .orElse(best);
    }

    private static List<FeedRun> latest(List<FeedRun> runs, int count) {
        return runs.subList(Math.max(0, runs.size() - count), runs.size());
    }
}
