package dev.permeate.history.membrane;

import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.history.MembraneHealth.Reset;
import dev.permeate.contracts.history.MembraneHealth.State;
import dev.permeate.contracts.history.MembraneHealth.TrendPoint;
import dev.permeate.contracts.sequence.MembraneThresholds;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Compares each run with the baseline, and says whether the membrane needs cleaning. */
final class MembraneAdvice {
    private static final int TREND_RUNS = 200;

    private MembraneAdvice() {}

    /** @param measured every run since the reset that had steady production, oldest first */
    static MembraneHealth of(
            String unit, @Nullable Reset reset, List<MeasuredRun> measured, MembraneThresholds thresholds) {
        if (measured.isEmpty()) {
            String advice = reset == null
                    ? "No run has yet made water for more than two minutes."
                    : "No run has made water for more than two minutes since the reset.";
            return new MembraneHealth(
                    unit,
                    State.NO_DATA,
                    true,
                    advice,
                    null,
                    null,
                    null,
                    0,
                    reset,
                    List.of(),
                    Forecasting.of(measured, Baseline.none(thresholds)),
                    SaltPassage.of(measured));
        }
        List<TrendPoint> points = new ArrayList<>();
        Baseline before = Baseline.none(thresholds);
        Baseline after = before;
        for (MeasuredRun run : measured) {
            before = after;
            after = before.after(run);
            points.add(new TrendPoint(
                    run.id(), run.started(), run.flowPerPsi(), before.change(run), SaltPassage.corrected(run)));
        }
        MeasuredRun latest = measured.get(measured.size() - 1);
        Double change = before.change(latest);
        boolean fouled = after.fouled() != null;
        State state;
        if (change == null) {
            state = before.noFlow(latest) ? State.NO_FLOW : State.LEARNING;
        } else {
            state = fouled ? State.CLEAN : State.GOOD;
        }
        return new MembraneHealth(
                unit,
                state,
                true,
                advice(state, change == null ? 0 : change, fouled, thresholds),
                before.flowPerPsi(),
                latest.flowPerPsi(),
                change,
                before.runs().size(),
                reset,
                points.subList(Math.max(0, points.size() - TREND_RUNS), points.size()),
                Forecasting.of(measured, after),
                SaltPassage.of(measured));
    }

    private static String advice(State state, double change, boolean fouled, MembraneThresholds thresholds) {
        return switch (state) {
            case NO_DATA, LEARNING -> "The baseline is being learnt. The next run will be compared with it.";
            case GOOD -> "The membrane needs no cleaning.";
            case CLEAN ->
                String.format(
                        Locale.ROOT,
                        "Flow per PSI is %.1f%% below the baseline%s. Clean the membrane.",
                        -change,
                        -change >= thresholds.cleanAtPercent() ? "" : ", and has not recovered from its fall");
            case NO_FLOW ->
                "The latest run had pressure but no product flow. Check the flow meter and the valves."
                        + (fouled ? " The earlier advice to clean the membrane stands." : "");
        };
    }
}
