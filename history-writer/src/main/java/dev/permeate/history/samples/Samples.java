package dev.permeate.history.samples;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.aggregate.Edges;
import dev.permeate.history.aggregate.Minutes;
import dev.permeate.history.aggregate.ReadingPlan;
import dev.permeate.history.aggregate.Sentinel;
import dev.permeate.history.aggregate.SentinelFilter;
import dev.permeate.history.aggregate.Tallies;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.HistoryDatabase;
import dev.permeate.history.database.Sql;
import dev.permeate.history.packing.StoredScan;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Reads scans, and tallies them with the help of their summaries. */
@Singleton
public final class Samples {
    /** The rows of one page. Each has a kilobyte at most. */
    private static final int SUMMARY_ROWS = 1500;

    /** Limits how many scans a query reads for a tag that keeps switching between its sentinel and real values. */
    private static final int MAX_MIXED_MINUTES = 1000;

    private final HistoryDatabase database;
    private final Catalogue catalogue;
    private final Clock clock;

    Samples(HistoryDatabase database, Catalogue catalogue, Clock clock) {
        this.database = database;
        this.catalogue = catalogue;
        this.clock = clock;
    }

    /** In order of time. It holds no connection between pages, so a slow reader costs nothing. */
    public Multi<StoredScan> scans(String unit, Span span) {
        return ofUnit(unit, key -> ScanPages.read(database, catalogue, key, span, false));
    }

    public Multi<StoredScan> scansNewestFirst(String unit, Span span) {
        return ofUnit(unit, key -> ScanPages.readNewestFirst(database, catalogue, key, span));
    }

    private Multi<StoredScan> ofUnit(String unit, Function<Integer, Multi<StoredScan>> scansByKey) {
        return catalogue
                .unitKey(unit)
                .onItem()
                .transformToMulti(key -> key.isEmpty() ? Multi.createFrom().empty() : scansByKey.apply(key.get()));
    }

    /** The time before which retention has left only minute summaries. */
    public Uni<Long> scansSince() {
        return database.one(row -> Sql.millis(row, 0), "select scans_since from horizon");
    }

    /** An edge before {@link #scansSince()} must be a whole minute. */
    public Uni<Tallies> tally(String unit, List<String> tags, Edges edges, @Nullable Sentinel ignored) {
        Tallies tallies = new Tallies(tags, edges, ignored);
        return catalogue
                .unitKey(unit)
                .call(key -> key.isEmpty() || edges.buckets() == 0
                        ? Steps.done()
                        : plan(key.get(), tags, edges, ignored)
                                .chain(plan -> fill(tallies, key.get(), tags, edges.span(), plan)))
                .replaceWith(tallies);
    }

    /** The pending hours are read before any summary, so an hour that is not among them has a complete one. */
    private Uni<ReadingPlan> plan(int unit, List<String> tags, Edges edges, @Nullable Sentinel ignored) {
        return PendingHours.within(database, unit, edges.span())
                .chain(pending -> ignored == null
                        ? Uni.createFrom().item(new ReadingPlan(edges, pending))
                        : scansSince()
                                .chain(since -> mixedMinutes(unit, tags, edges.span(), since, ignored))
                                .map(mixed -> new ReadingPlan(edges, pending, mixed)));
    }

    private Uni<Void> fill(Tallies tallies, int unit, List<String> tags, Span range, ReadingPlan plan) {
        List<String> summarised = plan.usesSummaries() ? tags : List.of();
        return Steps.each(
                        summarised,
                        tag -> readSummaries(unit, tag, range, hour -> tallies.addSummaries(tag, hour, plan)))
                .chain(() -> Steps.each(
                        plan.fromScans(),
                        span -> ScanPages.read(database, catalogue, unit, span, true)
                                .collect()
                                .with(tallies.addingScans(span, clock.millis()))));
    }

    /** The latest minutes whose summaries have the sentinel mixed in, and whose scans are still stored. */
    private Uni<Set<Long>> mixedMinutes(int unit, List<String> tags, Span span, long scansSince, Sentinel sentinel) {
        Span scanned = new Span(Math.max(Span.floor(span.from(), Span.MINUTE), scansSince), span.to());
        NavigableSet<Long> mixed = new TreeSet<>();
        LongConsumer keep = minute -> {
            if (scanned.contains(minute) && mixed.add(minute) && mixed.size() > MAX_MIXED_MINUTES) {
                mixed.pollFirst();
            }
        };
        return Steps.each(tags, tag -> {
                    SentinelFilter filter = new SentinelFilter(sentinel);
                    return readSummaries(unit, tag, scanned, hour -> filter.findMixed(hour, keep));
                })
                .replaceWith(mixed);
    }

    /** Gives the reader one hour at a time, in order. */
    private Uni<Void> readSummaries(int unit, String tag, Span span, Consumer<Minutes> reader) {
        String page = """
                select hour, minutes from summary
                where unit_key = $1 and tag = $2 and hour >= $3 and hour < $4 order by hour limit $5""";
        AtomicLong from = new AtomicLong(Span.floor(span.from(), Span.HOUR));
        return Steps.repeat(
                        () -> database.rows(
                                        page, unit, tag, Sql.time(from.get()), Sql.time(span.to()), (long) SUMMARY_ROWS)
                                .invoke(rows -> rows.forEach(row -> {
                                    reader.accept(new Minutes(
                                            Sql.millis(row, 0), row.getBuffer(1).getBytes()));
                                    from.set(Sql.millis(row, 0) + Span.HOUR);
                                })),
                        rows -> rows.size() == SUMMARY_ROWS)
                .onItem()
                .ignoreAsUni();
    }
}
