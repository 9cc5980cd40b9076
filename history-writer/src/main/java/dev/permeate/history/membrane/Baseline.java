package dev.permeate.history.membrane;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the runs so far say of a membrane. Each run is judged against those before it, so a later one never moves it.
 *
 * @param runs those whose mean is the baseline
 * @param fouled the run for which cleaning was advised, for as long as that advice stands
 */
record Baseline(List<MeasuredRun> runs, @Nullable MeasuredRun fouled) {
    static final Baseline NONE = new Baseline(List.of(), null);
    static final double CLEAN_AT_PERCENT = -10;

    /** Well short of the fall that advises cleaning, so that the scatter between runs does not withdraw the advice. */
    private static final double RECOVERED_AT_PERCENT = -5;

    /** A run that is lower than this has begun to fall, and would drag the baseline after it. */
    private static final double JOINS_AT_PERCENT = -3;

    private static final int MAX_RUNS = 3;

    @Nullable
    Double flowPerPsi() {
        return runs.isEmpty()
                ? null
                : runs.stream().mapToDouble(MeasuredRun::flowPerPsi).average().orElseThrow();
    }

    /** A flow so small that its change rounds to -100.0% counts as no flow too. */
    boolean noFlow(MeasuredRun run) {
        Double percent = percent(run);
        return run.flowPerPsi() <= 0 || (percent != null && percent <= -100);
    }

    /** Null if there is nothing to compare. */
    @Nullable
    Double change(MeasuredRun run) {
        return noFlow(run) ? null : percent(run);
    }

    Baseline after(MeasuredRun run) {
        if (noFlow(run)) {
            return this;
        }
        Double change = percent(run);
        if (change != null && change < JOINS_AT_PERCENT) {
            boolean falls = fouled == null && change <= CLEAN_AT_PERCENT;
            return new Baseline(runs, falls ? run : change < RECOVERED_AT_PERCENT ? fouled : null);
        }
        List<MeasuredRun> joined = new ArrayList<>(runs);
        if (joined.size() < MAX_RUNS) {
            joined.add(run);
        }
        return new Baseline(joined, null);
    }

    /** To one decimal, so that the figure shown and the advice agree. */
    private @Nullable Double percent(MeasuredRun run) {
        Double baseline = flowPerPsi();
        return baseline == null ? null : Math.round((run.flowPerPsi() / baseline - 1) * 1000) / 10.0;
    }
}
