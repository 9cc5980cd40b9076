package dev.permeate.history.membrane;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * The median of one day's runs. They were made in the same water, so together they say little more than one does.
 *
 * @param day days since 1970, with the time of day as the fraction
 * @param celsius NaN if it is not known
 */
record DailyFigure(double day, double value, double celsius) {
    static final double DAY_MILLIS = Duration.ofDays(1).toMillis();
    static final int MONTH_DAYS = 30;

    /** Older runs say little of how the membrane is changing now. */
    private static final int WINDOW_DAYS = 180;

    private static final int MIN_DAYS = 8;
    private static final int MIN_SPAN_DAYS = 14;

    static final String NEEDED = "runs on " + MIN_DAYS + " days, spread over at least " + MIN_SPAN_DAYS + " days";

    /** @param runs oldest first */
    static List<DailyFigure> of(List<MeasuredRun> runs, ToDoubleFunction<MeasuredRun> figure) {
        double since = runs.isEmpty() ? 0 : dayOf(runs.get(runs.size() - 1)) - WINDOW_DAYS;
        return runs.stream()
                .filter(run -> dayOf(run) >= since)
                .collect(Collectors.groupingBy(run -> (long) dayOf(run), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(same -> new DailyFigure(
                        median(same.stream().mapToDouble(DailyFigure::dayOf)),
                        median(same.stream().mapToDouble(figure)),
                        medianCelsius(same)))
                .toList();
    }

    static boolean suffice(List<DailyFigure> days) {
        return days.size() >= MIN_DAYS
                && days.get(days.size() - 1).day() - days.get(0).day() >= MIN_SPAN_DAYS;
    }

    /** NaN if no run has one. */
    static double medianCelsius(List<MeasuredRun> runs) {
        return median(
                runs.stream().map(MeasuredRun::celsius).filter(Objects::nonNull).mapToDouble(Double::doubleValue));
    }

    /** NaN if there are none. */
    static double median(DoubleStream numbers) {
        double[] sorted = numbers.toArray();
        Arrays.sort(sorted);
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    private static double dayOf(MeasuredRun run) {
        return run.started().toEpochMilli() / DAY_MILLIS;
    }
}
