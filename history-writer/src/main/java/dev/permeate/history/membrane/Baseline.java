package dev.permeate.history.membrane;

import dev.permeate.contracts.sequence.MembraneThresholds;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the runs so far say of a membrane. Each run is judged against those before it, so a later one never moves it.
 *
 * @param runs those whose mean is the baseline
 * @param fouled the run for which cleaning was advised, for as long as that advice stands
 */
record Baseline(
        MembraneThresholds thresholds,
        List<MeasuredRun> runs,
        @Nullable MeasuredRun fouled) {
    static Baseline none(MembraneThresholds thresholds) {
        return new Baseline(thresholds, List.of(), null);
    }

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
        if (change != null && -change > thresholds.baselineWithinPercent()) {
            boolean falls = fouled == null && -change >= thresholds.cleanAtPercent();
            boolean recovered = -change <= thresholds.recoveredWithinPercent();
            return new Baseline(thresholds, runs, falls ? run : recovered ? null : fouled);
        }
        List<MeasuredRun> joined = new ArrayList<>(runs);
        if (joined.size() < thresholds.baselineRuns()) {
            joined.add(run);
        }
        return new Baseline(thresholds, joined, null);
    }

    /** To one decimal, so that the figure shown and the advice agree. */
    private @Nullable Double percent(MeasuredRun run) {
        Double baseline = flowPerPsi();
        return baseline == null ? null : Math.round((run.flowPerPsi() / baseline - 1) * 1000) / 10.0;
    }
}
