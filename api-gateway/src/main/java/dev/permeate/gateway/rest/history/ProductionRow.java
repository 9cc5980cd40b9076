package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.ProductionPage;
import dev.permeate.contracts.message.RunTarget;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * One unit in one period.
 *
 * @param period its first day, by the report's time zone
 * @param from where its figures begin, which is later than that day if the range begins within the period
 * @param hours for which the high-pressure pump ran
 * @param runs that began in it. The water and hours of a run that crosses into the next period are shared out by time
 * @param tdsMean in ppm, weighted by the runs' hours; null if no run measured it
 * @param membraneChangePercent how the runs' mean flow per PSI differs from the baseline; null if no run since its reset measured that
 * @param alarms how many were raised
 */
record ProductionRow(
        String unit,
        String name,
        @Schema(format = "date") String period,
        @Schema(format = "date-time") String from,
        @Schema(format = "date-time") String to,
        double gallons,
        double litres,
        double hours,
        int runs,
        @Nullable Double tdsMean,
        @Nullable Double membraneChangePercent,
        int alarms,
        double outOfContactSeconds) {
    /** A period's times are formatted once, since that costs more than all the rest of a row. */
    private record Label(String period, String from, String to) {}

    static Stream<ProductionRow> of(ProductionPage page, Function<Instant, String> times) {
        List<Label> labels = page.periods().stream()
                .map(period -> new Label(
                        period.start().toString(),
                        times.apply(Instant.ofEpochMilli(period.span().from())),
                        times.apply(Instant.ofEpochMilli(period.span().to()))))
                .toList();
        return page.units().stream()
                .flatMap(unit -> IntStream.range(0, labels.size()).mapToObj(i -> of(unit, labels.get(i), i)));
    }

    private static ProductionRow of(ProductionPage.UnitProduction unit, Label label, int i) {
        return new ProductionRow(
                unit.unit(),
                unit.name(),
                label.period(),
                label.from(),
                label.to(),
                unit.gallons()[i],
                Math.rint(unit.gallons()[i] * RunTarget.LITRES_PER_GALLON * 1000) / 1000,
                Math.rint(unit.seconds()[i] / 3600 * 10_000) / 10_000,
                unit.runs()[i],
                Double.isNaN(unit.tds()[i]) ? null : unit.tds()[i],
                Double.isNaN(unit.membraneChange()[i]) ? null : unit.membraneChange()[i],
                unit.alarms()[i],
                unit.outOfContactMs()[i] / 1000.0);
    }

    static CsvFile<ProductionPage> file(CsvDialect dialect) {
        return new CsvFile<>(
                "production",
                dialect,
                "unit,name,period,from,to,gallons,litres,hours,runs,tds_mean,membrane_change_percent,alarms,out_of_contact_seconds",
                page -> of(page, dialect::time).map(ProductionRow::cells));
    }

    private List<?> cells() {
        return Arrays.asList(
                unit,
                name,
                period,
                from,
                to,
                plain(gallons),
                plain(litres),
                plain(hours),
                runs,
                tdsMean,
                membraneChangePercent,
                alarms,
                plain(outOfContactSeconds));
    }

    /** A double would be written as 1.0E7. */
    private static BigDecimal plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros();
    }
}
