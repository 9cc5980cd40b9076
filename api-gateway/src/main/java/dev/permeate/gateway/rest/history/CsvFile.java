package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.AlarmStatistics;
import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.HistoryQuery.Buckets;
import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.RunPage;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.history.ValuePage.Point;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.rest.http.QueryParameters;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The name, columns and rows of each kind of CSV file.
 *
 * @param columns gives their names, from the first page
 * @param rows gives the rows of one page
 */
record CsvFile<P>(
        String name, CsvDialect dialect, Function<P, List<String>> columns, Function<P, Stream<List<?>>> rows) {
    /** The kinds of event whose messages give readings. The others may quote what a user typed. */
    private static final Set<String> WITH_READINGS = Set.of(Event.Kind.ALARM.text(), Event.Kind.NOTIFICATION.text());

    enum Layout implements Named {
        /** A row for each value. */
        LONG,
        /** A row for each time, and a column for each tag. */
        WIDE
    }

    /** @param columns their names, with commas between them */
    CsvFile(String name, CsvDialect dialect, String columns, Function<P, Stream<List<?>>> rows) {
        this(name, dialect, (P page) -> List.of(columns.split(",", -1)), rows);
    }

    /** @param unitsOfMeasure by tag. A tag that has left the profile has none, and its values are not converted */
    static CsvFile<ValuePage> ofValues(
            CsvDialect dialect, Layout layout, HistoryQuery.Values query, Map<String, String> unitsOfMeasure) {
        Buckets buckets = query.buckets();
        boolean gaps = buckets != null && buckets.gaps();
        Map<String, String> units =
                buckets != null && buckets.aggregate() == Aggregate.COUNT ? Map.of() : unitsOfMeasure;
        if (layout == Layout.WIDE) {
            if (gaps) {
                throw QueryParameters.badParameter("'gaps' needs layout=long, which has a column for missing_ms.");
            }
            return WideCsv.of(dialect, query.unit(), units);
        }
        String columns = "time,unit,tag,value,status" + (dialect.namesUnits() ? ",unit_of_measure" : "")
                + (gaps ? ",missing_ms" : "");
        return new CsvFile<>(query.unit() + "-history", dialect, columns, page -> {
            // Many tags share a time, and formatting it costs more than the rest of a row.
            Map<Long, String> times = new HashMap<>();
            return byTime(page).map(tagged -> {
                Point point = tagged.getValue();
                String time = times.computeIfAbsent(point.time(), millis -> dialect.time(Instant.ofEpochMilli(millis)));
                String unit = units.getOrDefault(tagged.getKey(), "");
                Object value = dialect.measures().value(point.value(), unit);
                List<@Nullable Object> cells = new ArrayList<>(Arrays.asList(
                        time,
                        query.unit(),
                        tagged.getKey(),
                        value,
                        point.status().text()));
                if (dialect.namesUnits()) {
                    cells.add(unit.isEmpty() ? null : dialect.measures().unit(unit));
                }
                if (gaps) {
                    cells.add(point.missingMs());
                }
                return cells;
            });
        });
    }

    /** The sort is stable, so the points of one time stay in the order of their tags. */
    private static Stream<Map.Entry<String, Point>> byTime(ValuePage page) {
        return page.series().entrySet().stream()
                .flatMap(series -> series.getValue().stream().map(point -> Map.entry(series.getKey(), point)))
                .sorted(Comparator.comparingLong(tagged -> tagged.getValue().time()));
    }

    /** A row for each alarm that is in either list. The other list's cells are empty if it is not in that one. */
    static CsvFile<AlarmStatistics> ofAlarmStatistics(CsvDialect dialect) {
        String columns = "unit,alarm,activations,longest_since,longest_until,longest_seconds,active";
        return new CsvFile<>("alarm-statistics", dialect, columns, statistics -> {
            Map<List<String>, List<@Nullable Object>> rows = new LinkedHashMap<>();
            Function<List<String>, List<@Nullable Object>> blank =
                    alarm -> Arrays.asList(alarm.get(0), alarm.get(1), null, null, null, null, null);
            statistics
                    .mostFrequent()
                    .forEach(one -> rows.computeIfAbsent(List.of(one.unit(), one.alarm()), blank)
                            .set(2, one.activations()));
            statistics
                    .longestStanding()
                    .forEach(one -> Collections.copy(
                            rows.computeIfAbsent(List.of(one.unit(), one.alarm()), blank)
                                    .subList(3, 7),
                            Arrays.asList(one.since(), one.until(), BigDecimal.valueOf(one.seconds()), one.active())));
            return rows.values().stream().map(row -> row);
        });
    }

    static CsvFile<EventPage> ofEvents(CsvDialect dialect) {
        String columns = "time,unit,kind,user,message,comment,id,details";
        return new CsvFile<>(
                "events",
                dialect,
                columns,
                page -> page.events().stream().map(event -> row(event, dialect.measures())));
    }

    private static List<?> row(EventPage.JournalEntry event, Measures measures) {
        return Arrays.asList(
                event.time(),
                event.unit(),
                event.kind(),
                event.user(),
                WITH_READINGS.contains(event.kind()) ? measures.message(event.message()) : event.message(),
                event.details().path("comment").textValue(),
                event.id(),
                event.details());
    }

    static CsvFile<RunPage> ofRuns(CsvDialect dialect, String unit) {
        String tds = "tds_min_ppm,tds_max_ppm,tds_mean_ppm";
        String named = dialect.measures() == Measures.US
                ? "gallons," + tds + ",gpm_per_psi"
                : "litres," + tds + ",l_per_min_per_bar";
        String columns = "started,ended,seconds,unit,user,initiated_by,end_reason,"
                + (dialect.namesUnits() ? named : "gallons,tds_min,tds_max,tds_mean,flow_per_psi")
                + ",steps,id,stopped_by,source,start_cause,stop_cause";
        return new CsvFile<>(
                unit + "-runs",
                dialect,
                columns,
                page -> page.runs().stream().map(run -> row(run, dialect.measures())));
    }

    private static List<?> row(LoggedRun run, Measures measures) {
        return Arrays.asList(
                run.started(),
                run.ended(),
                run.seconds(),
                run.unit(),
                run.user(),
                run.initiatedBy(),
                run.endReason(),
                measures.value(run.gallons(), Conversion.VOLUME.usUnit()),
                run.tds() == null ? null : run.tds().min(),
                run.tds() == null ? null : run.tds().max(),
                run.tds() == null ? null : run.tds().mean(),
                measures.value(run.flowPerPsi(), Conversion.FLOW_FOR_PRESSURE.usUnit()),
                run.steps().stream()
                        .map(step -> step.name() + (step.seconds() == null ? "" : " " + step.seconds() + " s"))
                        .collect(Collectors.joining(", ")),
                run.id(),
                run.stoppedBy(),
                run.source().text(),
                run.startCause(),
                run.stopCause());
    }
}
