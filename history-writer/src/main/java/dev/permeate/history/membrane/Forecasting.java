package dev.permeate.history.membrane;

import dev.permeate.contracts.history.CleaningForecast;
import dev.permeate.contracts.history.CleaningForecast.State;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows the trend of flow per PSI to the day on which it will call for cleaning. */
final class Forecasting {
    /** In percent for each °C. The usual correction is about 3. */
    private static final double CORRECTION_DOUBT = 0.3;

    /** In standard errors. It is high because the question is asked again after every run. */
    private static final double SURE = 2.5;

    /** In percent. A smaller fall can be the feed water's doing, however steady it is. */
    private static final double MIN_FALL = 3;

    /** The standard errors on either side that hold nine cases in ten. */
    private static final double RANGE = 1.645;

    private static final int HORIZON_DAYS = 730;

    private Forecasting() {}

    /** @param measured every run since the reset, oldest first */
    static CleaningForecast of(List<MeasuredRun> measured, Baseline baseline) {
        Double clean = baseline.flowPerPsi();
        List<DailyFigure> days = clean == null
                ? List.of()
                : DailyFigure.of(
                        measured.stream().filter(run -> !baseline.noFlow(run)).toList(),
                        run -> 100 * (run.flowPerPsi() / clean - 1));
        if (!DailyFigure.suffice(days)) {
            return without(
                    State.TOO_FEW_RUNS,
                    "There are too few runs for a forecast. It needs " + DailyFigure.NEEDED + ".",
                    days);
        }
        TrendFit fit = new TrendFit(days, CORRECTION_DOUBT);
        // The line is read at the baseline's temperature, so that like is compared with like.
        double celsius = DailyFigure.medianCelsius(baseline.runs());
        double cleanAt = baseline.thresholds().cleanAtPercent();
        DoubleUnaryOperator left = day -> fit.at(day, celsius) + cleanAt;
        double baselineError = fit.scatter() / Math.sqrt(baseline.runs().size());
        DoubleUnaryOperator doubt = day -> RANGE * Math.hypot(fit.errorAt(day, celsius), baselineError);
        boolean declines = -fit.perDay() >= SURE * fit.perDayError()
                && -fit.perDay() * fit.span() >= Math.min(MIN_FALL, cleanAt / 2);
        Instant date = declines ? firstDay(fit, left) : null;
        if (date == null) {
            return without(State.NO_DECLINE, "The runs show no steady decline that would call for cleaning.", days);
        }
        Instant earliest = firstDay(fit, day -> left.applyAsDouble(day) - doubt.applyAsDouble(day));
        Instant latest = firstDay(fit, day -> left.applyAsDouble(day) + doubt.applyAsDouble(day));
        double perMonth = Math.round(fit.perDay() * DailyFigure.MONTH_DAYS * 10) / 10.0;
        String when = left.applyAsDouble(fit.lastDay()) <= 0
                ? "That trend has reached the fall at which cleaning is advised."
                : "At that rate the membrane will need cleaning around " + LocalDate.ofInstant(date, ZoneOffset.UTC)
                        + ".";
        String advice = String.format(Locale.ROOT, "Flow per PSI is falling by %.1f%% a month. %s", -perMonth, when);
        return new CleaningForecast(State.DECLINING, advice, date, earliest, latest, perMonth, days.size());
    }

    private static CleaningForecast without(State state, String advice, List<DailyFigure> days) {
        return new CleaningForecast(state, advice, null, null, null, null, days.size());
    }

    /** Noon on the first day, from that of the latest run, on which nothing is left. Null if that is beyond the horizon. */
    private static @Nullable Instant firstDay(TrendFit fit, DoubleUnaryOperator left) {
        for (int ahead = 0; ahead <= HORIZON_DAYS; ahead++) {
            double day = Math.floor(fit.lastDay()) + ahead + 0.5;
            if (left.applyAsDouble(day) <= 0) {
                return Instant.ofEpochMilli(Math.round(day * DailyFigure.DAY_MILLIS));
            }
        }
        return null;
    }
}
