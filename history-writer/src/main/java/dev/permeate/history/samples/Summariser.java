package dev.permeate.history.samples;

import dev.permeate.history.aggregate.Edges;
import dev.permeate.history.aggregate.Minutes;
import dev.permeate.history.aggregate.Tallies;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Partitions;
import dev.permeate.history.database.Sql;
import dev.permeate.history.samples.PendingHours.UnitHour;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes an hour's minute summaries from its scans, and makes them afresh whenever more scans come. */
@Singleton
public final class Summariser {
    /** Bounds the memory that a profile of thousands of tags takes. */
    private static final int TAGS_AT_ONCE = 1000;

    private final HistoryDatabase database;
    private final Catalogue catalogue;
    private final Partitions partitions;
    private final Counter summarised;

    Summariser(HistoryDatabase database, Catalogue catalogue, MeterRegistry metrics) {
        this.database = database;
        this.catalogue = catalogue;
        partitions = Partitions.ofSummaries(database);
        summarised = metrics.counter("permeate.history.hours.summarised");
    }

    /** How many hours are due and not done. */
    public Uni<Long> backlog() {
        return PendingHours.overdue(database);
    }

    /** Does one hour of one unit. Gives false if none is due. */
    public Uni<Boolean> summariseNext() {
        List<UnitHour> taken = new ArrayList<>();
        return database.inTransaction(sql -> PendingHours.take(sql)
                        .invoke(due -> due.ifPresent(taken::add))
                        .chain(() -> Steps.each(taken, hour -> summarise(sql, hour))))
                .onFailure()
                .invoke(partitions::forget)
                // An hour that always fails must not keep the others waiting.
                .onFailure()
                .call(() -> Steps.each(taken, hour -> PendingHours.postpone(database, hour)))
                .invoke(() -> summarised.increment(taken.size()))
                .replaceWith(() -> !taken.isEmpty());
    }

    private Uni<Void> summarise(Sql sql, UnitHour hour) {
        String markKeyScansStale = """
                insert into key_scans (unit, hour) select id, $2 from unit where key = $1
                on conflict (unit, hour) do update set stale = true, logged = false""";
        return partitions
                .ensure(hour.hour())
                .chain(() -> catalogue.storedTags(sql, hour.unit()))
                .chain(tags -> Steps.each(groups(tags), group -> summarise(sql, hour, group)))
                .chain(() -> sql.run(markKeyScansStale, hour.unit(), Sql.time(hour.hour())));
    }

    private static List<List<String>> groups(List<String> tags) {
        return IntStream.iterate(0, first -> first < tags.size(), first -> first + TAGS_AT_ONCE)
                .mapToObj(first -> tags.subList(first, Math.min(tags.size(), first + TAGS_AT_ONCE)))
                .toList();
    }

    private Uni<Void> summarise(Sql sql, UnitHour hour, List<String> tags) {
        Edges minutes = Edges.minutesOf(hour.hour());
        Tallies tallies = new Tallies(tags, minutes);
        return ScanPages.read(sql, catalogue, hour.unit(), minutes.span(), true)
                .collect()
                .with(tallies.addingScans(minutes.span(), Long.MAX_VALUE))
                .chain(() -> earlierSummaries(sql, hour, tags))
                .chain(earlier -> store(sql, hour, tags, tallies, earlier));
    }

    private static Uni<Map<String, Minutes>> earlierSummaries(Sql sql, UnitHour hour, List<String> tags) {
        String select = "select tag, minutes from summary where unit_key = $1 and hour = $2 and tag = any($3)";
        return sql.list(row -> row, select, hour.unit(), Sql.time(hour.hour()), tags.toArray(String[]::new))
                .map(rows -> rows.stream()
                        .collect(Collectors.toMap(
                                row -> row.getString(0),
                                row -> new Minutes(hour.hour(), row.getBuffer(1).getBytes()))));
    }

    private static Uni<Void> store(
            Sql sql, UnitHour hour, List<String> tags, Tallies tallies, Map<String, Minutes> earlier) {
        Map<String, Buffer> packed = new LinkedHashMap<>();
        for (String tag : tags) {
            byte[] minutes = Minutes.pack(tallies.of(tag), earlier.get(tag));
            if (minutes != null) {
                packed.put(tag, Buffer.buffer(minutes));
            }
        }
        return sql.run(
                """
                insert into summary (unit_key, hour, tag, minutes)
                select $1, $2, * from unnest($3::text[], $4::bytea[])
                on conflict (unit_key, tag, hour) do update set minutes = excluded.minutes
                where summary.minutes <> excluded.minutes""",
                hour.unit(),
                Sql.time(hour.hour()),
                packed.keySet().toArray(String[]::new),
                packed.values().toArray(Buffer[]::new));
    }
}
