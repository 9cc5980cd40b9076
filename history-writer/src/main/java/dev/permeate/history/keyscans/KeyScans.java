package dev.permeate.history.keyscans;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.history.aggregate.Edges;
import dev.permeate.history.aggregate.Grid;
import dev.permeate.history.aggregate.Sentinel;
import dev.permeate.history.aggregate.Tallies;
import dev.permeate.history.aggregate.Tally;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.Sql;
import dev.permeate.history.samples.Samples;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Stores the key scans of each unit and hour. */
@Singleton
public final class KeyScans {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Samples samples;

    private record Part(Span span, boolean repeated) {}

    KeyScans(Samples samples) {
        this.samples = samples;
    }

    /** The hours whose key scans must be chosen afresh, because more scans have come or may have. */
    public Uni<List<Long>> staleHours(Sql sql, String unit) {
        return sql.list(row -> Sql.millis(row, 0), """
                select hour from key_scans where unit = $1 and not logged and stale union
                select hour from pending_hour join unit on key = unit_key where id = $1 order by 1""", unit);
    }

    /** Chooses an hour's key scans afresh. It needs a transaction, so that scans that come meanwhile leave it stale. */
    public Uni<Void> choose(Sql sql, String unit, long hour, RunModel model) {
        String claim = """
                insert into key_scans (unit, hour, stale) values ($1, $2, false)
                on conflict (unit, hour) do update set stale = false, logged = false
                returning scans""";
        return sql.one(row -> row.getString(0), claim, unit, Sql.time(hour))
                .chain(earlier -> firstPass(unit, hour, model)
                        .chain(pass -> thinned(hour, earlier, pass)
                                .chain(chosen -> store(
                                        sql, unit, hour, chosen, Thinning.atRest(chosen, model), pass.repeated()))));
    }

    private Uni<List<KeyScan>> thinned(long hour, String earlier, FirstPass pass) {
        List<KeyScan> scans = pass.scans().stream()
                .filter(scan -> Span.floor(scan.time(), Span.HOUR) == hour)
                .toList();
        return samples.scansSince().map(since -> Thinning.thin(hour < since ? merged(parse(earlier), scans) : scans));
    }

    private static Uni<Void> store(
            Sql sql, String unit, long hour, List<KeyScan> chosen, OptionalLong atRest, boolean repeated) {
        return sql.run(
                "update key_scans set scans = $3, at_rest = $4, repeated = $5 where unit = $1 and hour = $2",
                unit,
                Sql.time(hour),
                JSON.valueToTree(chosen).toString(),
                atRest.isPresent() ? Sql.time(atRest.getAsLong()) : null,
                repeated);
    }

    /** Gives the hours that have changed since the log was last built. The same transaction must now build it. */
    public Uni<List<Span>> takeUnlogged(Sql sql, String unit) {
        return sql.list(
                row -> new Span(Sql.millis(row, 0), Sql.millis(row, 0) + Span.HOUR),
                "update key_scans set logged = true where unit = $1 and not logged and not stale returning hour",
                unit);
    }

    /** Marks every hour as done, for a unit that has no runs or has left the fleet. What was chosen earlier stays. */
    public Uni<Void> passOver(Sql sql, String unit) {
        return sql.run("delete from key_scans where unit = $1 and not logged and scans = '[]'", unit)
                .chain(() -> sql.run(
                        "update key_scans set stale = false, logged = true where unit = $1 and not logged", unit));
    }

    /** In order of time, with those at both ends of the span. */
    public Uni<List<KeyScan>> read(Sql sql, String unit, Span span) {
        String select = "select scans from key_scans where unit = $1 and hour > $2 and hour <= $3 order by hour";
        return sql.list(
                        row -> parse(row.getString(0)),
                        select,
                        unit,
                        Sql.time(span.from() - Span.HOUR),
                        Sql.time(span.to()))
                .map(hours -> hours.stream()
                        .flatMap(List::stream)
                        .filter(scan -> scan.time() >= span.from() && scan.time() <= span.to())
                        .toList());
    }

    /** Tallies a tag as a query would, but over the first pass only of any time that was scanned twice. */
    public Uni<Tally> tally(Sql sql, String unit, String tag, Span span, RunModel model, @Nullable Sentinel ignored) {
        String repeatedHours = """
                select hour from key_scans, horizon
                where unit = $1 and repeated and hour > $2 and hour < $3 and hour >= scans_since order by hour""";
        Tally total = new Tally();
        return sql.list(
                        row -> Sql.millis(row, 0),
                        repeatedHours,
                        unit,
                        Sql.time(span.from() - Span.HOUR),
                        Sql.time(span.to()))
                .chain(hours -> Steps.each(
                        parts(span, hours),
                        part -> (part.repeated()
                                        ? tallyFirstPass(unit, tag, part.span(), model, ignored)
                                        : tallyAll(unit, tag, part.span(), ignored))
                                .invoke(tallies -> tallies.of(tag).forEach(total::add))))
                .replaceWith(total);
    }

    /** Cuts a span at the edges of the hours that were scanned twice. */
    private static List<Part> parts(Span span, List<Long> repeatedHours) {
        List<Part> parts = new ArrayList<>();
        long from = span.from();
        for (long hour : repeatedHours) {
            Span repeated = span.within(new Span(hour, hour + Span.HOUR));
            parts.add(new Part(new Span(from, repeated.from()), false));
            parts.add(new Part(repeated, true));
            from = repeated.to();
        }
        parts.add(new Part(new Span(from, span.to()), false));
        parts.removeIf(part -> part.span().isEmpty());
        return parts;
    }

    private Uni<Tallies> tallyAll(String unit, String tag, Span span, @Nullable Sentinel ignored) {
        return samples.scansSince()
                .map(since -> new Grid(span, span.length(), since).edges(0, 1))
                .chain(edges -> samples.tally(unit, List.of(tag), edges, ignored));
    }

    private Uni<Tallies> tallyFirstPass(
            String unit, String tag, Span span, RunModel model, @Nullable Sentinel ignored) {
        Tallies tallies = new Tallies(List.of(tag), new Edges(span.from(), span.to()), ignored);
        return firstPass(unit, Span.floor(span.from(), Span.HOUR), model)
                .map(pass -> pass.scans().stream().map(KeyScan::time).collect(Collectors.toSet()))
                .chain(times -> samples.scans(unit, span)
                        .filter(scan -> times.contains(scan.time()))
                        .collect()
                        .with(tallies.addingScans(span, span.to())));
    }

    /** Reads a minute more on each side, which shows whether the time at the hour's edges was scanned twice. */
    private Uni<FirstPass> firstPass(String unit, long hour, RunModel model) {
        return samples.scans(unit, new Span(hour - Span.MINUTE, hour + Span.HOUR + Span.MINUTE))
                .collect()
                .in(() -> new FirstPass(model), FirstPass::add);
    }

    /** Retention has dropped the hour's other scans, so late ones can only fill the gaps between its key scans. */
    private static List<KeyScan> merged(List<KeyScan> earlier, List<KeyScan> late) {
        NavigableMap<Long, KeyScan> all = new TreeMap<>();
        earlier.forEach(scan -> all.put(scan.time(), scan));
        for (KeyScan scan : late) {
            Map.Entry<Long, KeyScan> next = all.ceilingEntry(scan.time());
            if (next == null || next.getValue().skipped() == 0) {
                all.putIfAbsent(scan.time(), scan);
            }
        }
        return List.copyOf(all.values());
    }

    private static List<KeyScan> parse(String json) {
        try {
            return List.of(JSON.readValue(json, KeyScan[].class));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
