package dev.permeate.history.membrane;

import dev.permeate.contracts.history.TdsTrend;
import dev.permeate.contracts.history.TdsTrend.State;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows the product's TDS from run to run, apart from what the water's temperature does to it. */
final class SaltPassage {
    /** The usual trade figure: each °C lets about 3% more salt through. */
    private static final double PER_DEGREE = 0.03;

    private static final double STANDARD_CELSIUS = 25;

    /** In percent for each °C. Membranes differ far more in this than in their flow. */
    private static final double CORRECTION_DOUBT = 1.5;

    /** In standard errors. */
    private static final double SURE = 3;

    /** In percent. A smaller change can be the feed water's doing. */
    private static final double MIN_CHANGE = 15;

    private SaltPassage() {}

    /** At 25 °C if the temperature is known. Null for a run with no flow, whose meter stood in old water. */
    static @Nullable Double corrected(MeasuredRun run) {
        Double tds = run.tds();
        Double celsius = run.celsius();
        // A meter that reads 0, or water that is not liquid, is a failed sensor.
        if (tds == null || tds <= 0 || run.flowPerPsi() <= 0 || (celsius != null && (celsius < -5 || celsius > 100))) {
            return null;
        }
        return celsius == null ? tds : tds * Math.exp(PER_DEGREE * (STANDARD_CELSIUS - celsius));
    }

    /** @param measured every run since the reset, oldest first */
    static TdsTrend of(List<MeasuredRun> measured) {
        List<MeasuredRun> usable =
                measured.stream().filter(run -> corrected(run) != null).toList();
        boolean withTemperature =
                !usable.isEmpty() && usable.get(usable.size() - 1).celsius() != null;
        // Corrected and uncorrected figures on one line would show a step where the thermometer came or went.
        List<MeasuredRun> runs = usable.stream()
                .filter(run -> (run.celsius() != null) == withTemperature)
                .toList();
        Double current = runs.isEmpty() ? null : corrected(runs.get(runs.size() - 1));
        List<DailyFigure> days = DailyFigure.of(runs, run -> 100 * Math.log(Objects.requireNonNull(corrected(run))));
        if (!DailyFigure.suffice(days)) {
            return new TdsTrend(
                    State.TOO_FEW_RUNS,
                    "There are too few runs for a trend. It needs " + DailyFigure.NEEDED + ".",
                    current,
                    null,
                    withTemperature);
        }
        TrendFit fit = new TrendFit(days, CORRECTION_DOUBT);
        double perMonth = Math.round(1000 * Math.expm1(fit.perDay() * DailyFigure.MONTH_DAYS / 100)) / 10.0;
        boolean moves = Math.abs(fit.perDay()) >= Math.max(SURE * fit.perDayError(), MIN_CHANGE / fit.span());
        State state = !moves ? State.STEADY : fit.perDay() > 0 ? State.RISING : State.FALLING;
        String advice = moves
                ? String.format(Locale.ROOT, "Product TDS is %s by %.1f%% a month.", state.text(), Math.abs(perMonth))
                : "Product TDS shows no steady change.";
        String causes = state == State.RISING
                ? " Unless the feed has become saltier, the membrane is fouled or worn, or a seal leaks."
                : "";
        return new TdsTrend(state, advice + causes, current, perMonth, withTemperature);
    }
}
