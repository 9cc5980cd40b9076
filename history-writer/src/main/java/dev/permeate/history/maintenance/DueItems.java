package dev.permeate.history.maintenance;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.history.FilterTrend;
import dev.permeate.contracts.history.Maintenance;
import dev.permeate.contracts.history.Maintenance.ItemStatus;
import dev.permeate.contracts.history.Maintenance.LoggedService;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.MaintenanceItem;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import dev.permeate.history.membrane.Membranes;
import dev.permeate.history.runs.LogWriter;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Gathers the evidence on each of a unit's maintenance items. */
@Singleton
public final class DueItems {
    private final HistoryDatabase database;
    private final ServiceLog services;
    private final LogWriter runs;
    private final Membranes membranes;
    private final FleetSource fleet;
    private final Clock clock;

    DueItems(
            HistoryDatabase database,
            ServiceLog services,
            LogWriter runs,
            Membranes membranes,
            FleetSource fleet,
            Clock clock) {
        this.database = database;
        this.services = services;
        this.runs = runs;
        this.membranes = membranes;
        this.fleet = fleet;
        this.clock = clock;
    }

    /** A unit that has left the fleet has no items, but still has its log. */
    public Uni<Maintenance> read(String id, int logLimit) {
        Uni<List<ItemStatus>> items = fleet.current()
                .unit(id)
                .filter(unit -> !unit.profile().maintenance().isEmpty())
                .map(this::statuses)
                .orElse(Uni.createFrom().item(List.of()));
        return items.chain(all -> services.newest(id, logLimit).map(log -> new Maintenance(id, all, log)));
    }

    /** The ids of the runs that show what each of the unit's filters gave when it was new. */
    public Uni<List<String>> runsBehindWarnings(String unit) {
        List<MaintenanceItem> items = fleet.current()
                .unit(unit)
                .map(known -> known.profile().maintenance())
                .orElse(List.of());
        return Multi.createFrom()
                .iterable(items)
                .filter(item -> item.clogging() != null)
                .onItem()
                .transformToUniAndConcatenate(item -> services.lastDone(unit, item.id())
                        .chain(done ->
                                feedRuns(unit, done.map(LoggedService::time).orElse(Instant.EPOCH))))
                .onItem()
                .transformToIterable(since -> since.stream()
                        .limit(FilterWatch.BASELINE_RUNS)
                        .map(FeedRun::id)
                        .toList())
                .collect()
                .asList();
    }

    private Uni<List<ItemStatus>> statuses(Unit unit) {
        return runs.refresh(unit.id())
                .chain(() -> services.start(unit.id()))
                .chain(start -> Multi.createFrom()
                        .iterable(unit.profile().maintenance())
                        .onItem()
                        .transformToUniAndConcatenate(item ->
                                services.lastDone(unit.id(), item.id()).chain(done -> status(unit, item, done, start)))
                        .collect()
                        .asList());
    }

    private Uni<ItemStatus> status(Unit unit, MaintenanceItem item, Optional<LoggedService> done, Instant start) {
        Instant now = Instant.ofEpochMilli(clock.millis());
        Instant since = done.map(LoggedService::time).orElse(start);
        return RunTotals.since(database, unit.id(), since, now)
                .chain(use -> filter(unit, item, since)
                        .chain(filter -> membrane(unit, item)
                                .map(membrane -> new ItemEvidence(
                                        since, done.orElse(null), use, filter.orElse(null), membrane.orElse(null)))))
                .map(evidence -> evidence.judge(item, unit, now));
    }

    private Uni<Optional<MembraneHealth>> membrane(Unit unit, MaintenanceItem item) {
        return item.cleansMembrane()
                ? membranes.healthAsLogged(unit.id()).map(Optional::of)
                : Uni.createFrom().item(Optional.empty());
    }

    private Uni<Optional<FilterTrend>> filter(Unit unit, MaintenanceItem item, Instant since) {
        MaintenanceItem.Clogging clogging = item.clogging();
        if (clogging == null) {
            return Uni.createFrom().item(Optional.empty());
        }
        FilterWatch watch = new FilterWatch(
                clogging.warnAtPercent().of(unit.parameters()),
                clogging.floor().of(unit.parameters()),
                feedUnit(unit.profile()));
        return feedRuns(unit.id(), since).map(watch::trend).map(Optional::of);
    }

    private Uni<List<FeedRun>> feedRuns(String unit, Instant since) {
        return database.list(
                row -> new FeedRun(
                        row.getString(0), Instant.ofEpochMilli(Sql.millis(row, 1)), row.getDouble(2), row.getDouble(3)),
                """
                select id, started, feed_first, feed_last from run
                where unit = $1 and started >= $2 and feed_last is not null order by started, key""",
                unit,
                Sql.time(since.toEpochMilli()));
    }

    private static String feedUnit(Profile profile) {
        Optional<String> tag =
                Optional.ofNullable(profile.runs()).map(RunModel::log).map(RunModel.Log::feedPressure);
        return tag.map(profile.tags()::get)
                .map(Tag::unit)
                .or(() -> tag.map(profile.derived()::get).map(DerivedTag::unit))
                .orElse("");
    }
}
