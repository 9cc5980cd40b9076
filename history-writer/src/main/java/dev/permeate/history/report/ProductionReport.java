package dev.permeate.history.report;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.ProductionPage;
import dev.permeate.contracts.history.Span;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import dev.permeate.history.maintenance.RunTotals;
import dev.permeate.history.membrane.Membranes;
import dev.permeate.history.runs.LogWriter;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Reads one page of the production report. A page is small, so that the gateway can send one while the next is read. */
@Singleton
public final class ProductionReport {
    private static final int ROWS_ON_A_PAGE = 15_000;
    private static final int UNITS_ON_A_PAGE = 100;

    /** How many of a page's units with a run under way are brought up to their latest scan. The others are as of their last hour. */
    private static final long MOST_REFRESHED = 20;

    /** $1 is the units, $2 and $3 the range, and $4 now. Each unit's runs come as one value, which {@link PackedRun} reads. */
    private static final String RUNS = """
            select wanted, (
                select string_agg(%s, '') from (
                    select started, coalesce(ended, greatest(started, $4)) as ended, source <> 'counter' as counted,
                           gallons, %s as seconds, tds_mean,
                           case when started >= coalesce(reset.time, '-infinity') then flow_per_psi end as flow
                    from run where unit = wanted and started < $3 and coalesce(ended, $4) >= $2
                    union all
                    select started, ended, false, gallons, seconds, null, null
                    from purged_use where unit = wanted and started < $3 and ended >= $2) runs)
            from unnest($1::text[]) as wanted left join membrane_reset reset on reset.unit = wanted""".formatted(PackedRun.SQL, RunTotals.SECONDS);

    private static final String ALARMS = """
            select unit, width_bucket(time, $2::timestamptz[]) - 1, count(*)::integer from event
            where alarm_change = 'activated' and unit = any($1) and time >= $3 and time < $4 group by 1, 2""";

    /** Each unit's changes of contact in the range, after the last one before it. The arguments say which events those are. */
    private static final String CONTACT = """
            select wanted, array(
                select (date_part('epoch', time) * 1000)::bigint * 2 + (%2$s)::integer from event
                where %1$s and unit = wanted and time < $3 and time >= coalesce(
                    (select max(time) from event where %1$s and unit = wanted and time <= $2), $2)
                order by time, key)
            from unnest($1::text[]) as wanted""";

    private static final List<String> CONTACT_SOURCES = List.of(
            CONTACT.formatted("kind = 'link'", "details like '%\"link\":\"down\"%'"),
            // A poller that is down or cut off reports nothing, and then only the alarm shows the outage.
            CONTACT.formatted(
                    "alarm = 'link_lost' and alarm_change in ('activated', 'cleared', 'disabled', 'removed')",
                    "alarm_change = 'activated' and details not like '%\"historical\":true%'"));

    private final HistoryDatabase database;
    private final FleetSource source;
    private final LogWriter log;
    private final Membranes membranes;
    private final Clock clock;

    ProductionReport(HistoryDatabase database, FleetSource source, LogWriter log, Membranes membranes, Clock clock) {
        this.database = database;
        this.source = source;
        this.log = log;
        this.membranes = membranes;
        this.clock = clock;
    }

    public Uni<ProductionPage> read(HistoryQuery.Production query) {
        Fleet fleet = source.current();
        ReportGrid grid = ReportGrid.of(query);
        int most = Math.min(UNITS_ON_A_PAGE, ROWS_ON_A_PAGE / grid.periods().size());
        return unitsFrom(query, fleet).chain(left -> {
            Map<String, UnitTotals> totals = new LinkedHashMap<>();
            left.stream().limit(most).forEach(unit -> totals.put(unit, new UnitTotals(grid)));
            String[] ids = totals.keySet().toArray(String[]::new);
            return refresh(ids)
                    .chain(() -> Uni.combine()
                            .all()
                            .unis(
                                    addRuns(totals, ids, grid),
                                    addEvents(totals, ids, grid, fleet).chain(() -> membranes.baselines(ids)))
                            .with((runs, baselines) -> baselines))
                    .map(baselines -> new ProductionPage(
                            grid.periods(),
                            totals.entrySet().stream()
                                    .map(unit -> unit.getValue()
                                            .finish(
                                                    unit.getKey(),
                                                    fleet.unit(unit.getKey())
                                                            .map(Unit::name)
                                                            .orElse(unit.getKey()),
                                                    baselines.get(unit.getKey())))
                                    .toList(),
                            left.size() > most ? ids[ids.length - 1] : null));
        });
    }

    /** The fleet's units, and those that have left it but made water in the range. */
    private Uni<List<String>> unitsFrom(HistoryQuery.Production query, Fleet fleet) {
        HistoryQuery.Units named = query.units();
        Set<String> allowed = named == null ? null : Set.copyOf(named.ids());
        return database.list(
                        row -> row.getString(0),
                        """
                        select id from unit where id <> all($1)
                        and exists (select from run where unit = unit.id and started < $3 and ended >= $2 offset 0)""",
                        fleet.units().keySet().toArray(String[]::new),
                        Sql.time(query.range().from()),
                        Sql.time(query.range().to()))
                .map(former -> Stream.concat(fleet.units().keySet().stream(), former.stream())
                        .filter(unit -> allowed == null || allowed.contains(unit))
                        .filter(unit -> query.after() == null || unit.compareTo(query.after()) > 0)
                        .sorted()
                        .toList());
    }

    private Uni<Void> refresh(String[] ids) {
        return database.list(row -> row.getString(0), """
                        select unit from (select unit from run_report where logged <> revision
                                          union select unit from run where ended is null) behind
                        where unit = any($1) limit $2""", ids, MOST_REFRESHED)
                .chain(units -> Steps.each(units, log::refresh));
    }

    private Uni<?> addRuns(Map<String, UnitTotals> totals, String[] ids, ReportGrid grid) {
        Span range = grid.edges().span();
        return database.rows(RUNS, ids, Sql.time(range.from()), Sql.time(range.to()), Sql.time(clock.millis()))
                .invoke(rows -> rows.forEach(row -> {
                    if (row.getValue(1) != null) {
                        PackedRun.readAll(row.getBuffer(1).getBytes(), of(totals, row)::add);
                    }
                }));
    }

    /** It runs beside {@link #addRuns}, and touches other figures. A unit that has left the fleet is not out of contact. */
    private Uni<Void> addEvents(Map<String, UnitTotals> totals, String[] ids, ReportGrid grid, Fleet fleet) {
        OffsetDateTime from = Sql.time(grid.edges().span().from());
        OffsetDateTime to = Sql.time(grid.edges().span().to());
        long now = clock.millis();
        return database.rows(ALARMS, ids, grid.bounds(), from, to)
                .invoke(rows -> rows.forEach(row -> of(totals, row).addAlarms(row.getInteger(1), row.getInteger(2))))
                .chain(() -> Steps.each(
                        CONTACT_SOURCES,
                        changes -> database.rows(changes, ids, from, to)
                                .invoke(rows -> rows.forEach(row -> of(totals, row)
                                        .addContactChanges(
                                                row.getArrayOfLongs(1),
                                                fleet.unit(row.getString(0)).isPresent() ? now : 0)))));
    }

    private static UnitTotals of(Map<String, UnitTotals> totals, Row row) {
        return Objects.requireNonNull(totals.get(row.getString(0)));
    }
}
