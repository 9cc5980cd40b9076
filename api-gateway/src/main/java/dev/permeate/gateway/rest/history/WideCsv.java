package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.history.ValuePage.Point;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A unit's values with a row for each time and a column for each tag. A cell is empty unless its value is Good. */
final class WideCsv {
    private WideCsv() {}

    /** @param units of measure, by tag */
    static CsvFile<ValuePage> of(CsvDialect dialect, String unit, Map<String, String> units) {
        return new CsvFile<>(
                unit + "-history",
                dialect,
                (ValuePage page) -> columns(page, dialect, units),
                page -> rows(page, dialect, units));
    }

    private static List<String> columns(ValuePage page, CsvDialect dialect, Map<String, String> units) {
        Stream<String> tags = page.series().keySet().stream().map(tag -> {
            String measure = dialect.namesUnits() ? dialect.measures().unit(units.getOrDefault(tag, "")) : "";
            return measure.isEmpty() ? tag : tag + " (" + measure + ")";
        });
        return Stream.concat(Stream.of("time"), tags).toList();
    }

    private static Stream<List<?>> rows(ValuePage page, CsvDialect dialect, Map<String, String> units) {
        Map<Long, @Nullable Object[]> byTime = new TreeMap<>();
        int column = 1;
        for (Map.Entry<String, List<Point>> series : page.series().entrySet()) {
            for (Point point : series.getValue()) {
                @Nullable
                Object[] row = byTime.computeIfAbsent(
                        point.time(), time -> new Object[page.series().size() + 1]);
                row[0] = Instant.ofEpochMilli(point.time());
                row[column] = dialect.measures().value(point.value(), units.getOrDefault(series.getKey(), ""));
            }
            column++;
        }
        return byTime.values().stream().map(Arrays::asList);
    }
}
