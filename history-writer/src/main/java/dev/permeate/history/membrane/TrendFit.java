package dev.permeate.history.membrane;

import java.util.Arrays;
import java.util.List;

/**
 * A straight line through daily figures, with a term for the water's temperature. The figures have been corrected for
 * temperature already, but no membrane follows the usual correction exactly, and what is left over would pass for a
 * trend as the season warms or cools. Where time and temperature cannot be told apart, the errors grow to say so.
 *
 * <p>It is least squares with Huber's weights, so that an odd run counts for little, and with a ridge on the
 * temperature's term. The figures are in percent.
 */
final class TrendFit {
    private static final int ROUNDS = 6;
    private static final double HUBER = 1.345;

    /** Turns the median deviation of normal noise into its standard deviation. */
    private static final double MEDIAN_TO_DEVIATION = 1.4826;

    /** No instrument is better than this, however well a few runs agree. */
    private static final double MIN_SCATTER = 0.3;

    /** Feed water drifts for weeks on end, which more runs do not average out. This is that drift, as a share of the scatter. */
    private static final double DRIFT = 0.6;

    private final List<DailyFigure> days;
    private final double ridge;
    private final double[] weights;
    private double scatter;
    private double meanDay;
    private double meanCelsius;
    private double level;
    private double perDay;
    private double perDegree;

    // Weighted sums about the means.
    private double total;
    private double dayDay;
    private double dayDegree;
    private double degreeDegree;

    /**
     * @param days enough to {@link DailyFigure#suffice}
     * @param perDegreeDoubt by how many percent for each °C the usual correction may well be wrong
     */
    TrendFit(List<DailyFigure> days, double perDegreeDoubt) {
        double usual = DailyFigure.median(
                days.stream().mapToDouble(DailyFigure::celsius).filter(Double::isFinite));
        this.days = days.stream()
                .map(each -> Double.isFinite(each.celsius())
                        ? each
                        : new DailyFigure(each.day(), each.value(), Double.isFinite(usual) ? usual : 0))
                .toList();
        ridge = 1 / (perDegreeDoubt * perDegreeDoubt);
        weights = new double[days.size()];
        Arrays.fill(weights, 1);
        scatter = 1;
        for (int round = 0; round < ROUNDS; round++) {
            solve();
            reweigh();
        }
        solve();
    }

    double perDay() {
        return perDay;
    }

    double perDayError() {
        return Math.sqrt(square(scatter) * degreeDegree / determinant() + square(driftPerDay()));
    }

    /** The standard deviation of one day's figure about the line. */
    double scatter() {
        return scatter;
    }

    double lastDay() {
        return days.get(days.size() - 1).day();
    }

    /** The days from the first figure to the last. */
    double span() {
        return lastDay() - days.get(0).day();
    }

    /** @param celsius NaN for the usual temperature */
    double at(double day, double celsius) {
        return level + perDay * (day - meanDay) + perDegree * warmer(celsius);
    }

    /** The standard error of {@link #at}. */
    double errorAt(double day, double celsius) {
        double later = day - meanDay;
        double warmer = warmer(celsius);
        double leverage = (later * later * degreeDegree - 2 * later * warmer * dayDegree + warmer * warmer * dayDay)
                / determinant();
        return Math.sqrt(square(scatter) * (1 / total + leverage) + square(driftPerDay() * later));
    }

    /** The slope that a drift one way at the start, and the other way at the end, would fake. */
    private double driftPerDay() {
        return 2 * DRIFT * scatter / span();
    }

    private double warmer(double celsius) {
        return Double.isFinite(celsius) ? celsius - meanCelsius : 0;
    }

    private double determinant() {
        return dayDay * degreeDegree - dayDegree * dayDegree;
    }

    private void solve() {
        total = Arrays.stream(weights).sum();
        meanDay = 0;
        meanCelsius = 0;
        level = 0;
        for (int i = 0; i < weights.length; i++) {
            meanDay += weights[i] / total * days.get(i).day();
            meanCelsius += weights[i] / total * days.get(i).celsius();
            level += weights[i] / total * days.get(i).value();
        }
        dayDay = 0;
        dayDegree = 0;
        degreeDegree = square(scatter) * ridge;
        double dayValue = 0;
        double degreeValue = 0;
        for (int i = 0; i < weights.length; i++) {
            double later = days.get(i).day() - meanDay;
            double warmer = warmer(days.get(i).celsius());
            double above = days.get(i).value() - level;
            dayDay += weights[i] * later * later;
            dayDegree += weights[i] * later * warmer;
            degreeDegree += weights[i] * warmer * warmer;
            dayValue += weights[i] * later * above;
            degreeValue += weights[i] * warmer * above;
        }
        perDay = (dayValue * degreeDegree - degreeValue * dayDegree) / determinant();
        perDegree = (degreeValue * dayDay - dayValue * dayDegree) / determinant();
    }

    private void reweigh() {
        double[] misses = days.stream()
                .mapToDouble(each -> Math.abs(each.value() - at(each.day(), each.celsius())))
                .toArray();
        // A line with three terms lies closer to a few points than the truth does.
        double fewPoints = misses.length / (misses.length - 3.0);
        scatter = Math.max(MIN_SCATTER, MEDIAN_TO_DEVIATION * DailyFigure.median(Arrays.stream(misses)) * fewPoints);
        Arrays.setAll(weights, i -> Math.min(1, HUBER * scatter / misses[i]));
    }

    private static double square(double number) {
        return number * number;
    }
}
