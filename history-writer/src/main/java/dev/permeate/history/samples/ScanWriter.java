package dev.permeate.history.samples;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.DatabaseException;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Partitions;
import dev.permeate.history.database.Sql;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Stores snapshots. Of two with the same unit and time, the first is kept. */
@Singleton
public final class ScanWriter {
    private static final String INSERT = """
            insert into scan (time, unit_key, layout_key, cells, out_of_order)
            select * from unnest($1::timestamptz[], $2::integer[], $3::integer[], $4::bytea[], $5::boolean[])
            on conflict do nothing""";

    private final HistoryDatabase database;
    private final Catalogue catalogue;
    private final Partitions partitions;
    private final Counter stored;

    ScanWriter(HistoryDatabase database, Catalogue catalogue, MeterRegistry metrics) {
        this.database = database;
        this.catalogue = catalogue;
        partitions = Partitions.ofScans(database);
        stored = metrics.counter("permeate.history.scans.stored");
    }

    public Uni<Void> store(List<PackedSnapshot> snapshots, LatestTimes latestTimes) {
        Set<Long> hours = new HashSet<>();
        snapshots.forEach(snapshot -> hours.add(Span.floor(snapshot.time(), Span.HOUR)));
        return Steps.each(hours, partitions::ensure)
                .chain(() -> catalogue.register(snapshots))
                .call(keys -> latestTimes.load(database, keys))
                .chain(keys -> insert(snapshots, keys, latestTimes))
                .onFailure(DatabaseException.class)
                .invoke(partitions::forget);
    }

    private Uni<Void> insert(List<PackedSnapshot> snapshots, List<Catalogue.Keys> keys, LatestTimes latestTimes) {
        int count = snapshots.size();
        OffsetDateTime[] times = new OffsetDateTime[count];
        Integer[] units = new Integer[count];
        Integer[] layouts = new Integer[count];
        Buffer[] cells = new Buffer[count];
        Boolean[] outOfOrder = new Boolean[count];
        Map<Integer, Long> latest = new HashMap<>();
        Set<PendingHours.UnitHour> hours = new HashSet<>();
        for (int i = 0; i < count; i++) {
            PackedSnapshot snapshot = snapshots.get(i);
            int unit = keys.get(i).unit();
            times[i] = Sql.time(snapshot.time());
            units[i] = unit;
            layouts[i] = keys.get(i).layout();
            cells[i] = Buffer.buffer(snapshot.cells());
            long before = latest.computeIfAbsent(unit, latestTimes::of);
            // Null takes no room in the row.
            outOfOrder[i] = snapshot.time() < before ? true : null;
            latest.put(unit, Math.max(before, snapshot.time()));
            hours.add(PendingHours.UnitHour.at(unit, snapshot.time()));
            hours.add(PendingHours.UnitHour.at(
                    unit, snapshot.time() + snapshot.layout().holdMillis()));
        }
        return database.inTransaction(sql -> PendingHours.mark(sql, hours)
                        .chain(() -> sql.count(INSERT, times, units, layouts, cells, outOfOrder)))
                .invoke(added -> stored.increment(added))
                .invoke(() -> latest.forEach(latestTimes::advance))
                .replaceWithVoid();
    }
}
