package dev.permeate.history.samples;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.async.Steps;
import dev.permeate.history.database.Sql;
import dev.permeate.history.packing.Cells;
import dev.permeate.history.packing.ScanLayout;
import dev.permeate.history.packing.StoredScan;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Reads a unit's scans in order of time, a page of about a megabyte at a time. */
final class ScanPages {
    private static final int FIRST_ROWS = 128;
    private static final int MAX_ROWS = 4096;
    private static final int MAX_BYTES = 1 << 20;
    private static final String PAGE = """
            select time, layout_key, cells, out_of_order from scan
            where unit_key = $1 and time >= $2 and time < $3 order by time limit $4""";
    private static final String NEWEST_PAGE = """
            select time, layout_key, cells, out_of_order from scan
            where unit_key = $1 and time >= $2 and time < $3 order by time desc limit $4""";
    private static final String LEAD_AND_PAGE = """
            (select time, layout_key, cells, out_of_order from scan
             where unit_key = $1 and time >= $5 and time < $2 order by time desc limit 1)
            union all (""" + PAGE + ") order by time";

    private final Sql sql;
    private final Catalogue catalogue;
    private final int unit;
    private final boolean newestFirst;
    private long to;
    private long from;
    private boolean withLead;
    private long rows = FIRST_ROWS;

    private ScanPages(Sql sql, Catalogue catalogue, int unit, Span span, boolean withLead, boolean newestFirst) {
        this.newestFirst = newestFirst;
        this.sql = sql;
        this.catalogue = catalogue;
        this.unit = unit;
        this.from = span.from();
        this.to = span.to();
        this.withLead = withLead;
    }

    /** @param withLead to begin with the last scan before the span, whose values may hold into it */
    static Multi<StoredScan> read(Sql sql, Catalogue catalogue, int unit, Span span, boolean withLead) {
        return read(() -> new ScanPages(sql, catalogue, unit, span, withLead, false));
    }

    static Multi<StoredScan> readNewestFirst(Sql sql, Catalogue catalogue, int unit, Span span) {
        return read(() -> new ScanPages(sql, catalogue, unit, span, false, true));
    }

    private static Multi<StoredScan> read(Supplier<ScanPages> reader) {
        return Multi.createFrom().deferred(() -> {
            ScanPages pages = reader.get();
            return Steps.repeat(pages::next, page -> pages.from < pages.to)
                    .onItem()
                    .transformToIterable(page -> page);
        });
    }

    private Uni<List<StoredScan>> next() {
        Uni<List<Row>> page = withLead
                ? sql.list(
                        row -> row,
                        LEAD_AND_PAGE,
                        unit,
                        Sql.time(from),
                        Sql.time(to),
                        rows,
                        Sql.time(from - ScanLayout.MAX_HOLD_MILLIS))
                : sql.list(row -> row, newestFirst ? NEWEST_PAGE : PAGE, unit, Sql.time(from), Sql.time(to), rows);
        return page.invoke(this::movePast).chain(this::unpack);
    }

    private void movePast(List<Row> page) {
        withLead = false;
        if (page.size() < rows) {
            from = to;
            return;
        }
        long last = Sql.millis(page.get(page.size() - 1), 0);
        if (newestFirst) {
            to = last;
        } else {
            from = last + 1;
        }
        int widest =
                page.stream().mapToInt(row -> row.getBuffer(2).length()).max().orElseThrow();
        rows = Math.min(MAX_ROWS, 2 + MAX_BYTES / (widest + 1));
    }

    private Uni<List<StoredScan>> unpack(List<Row> page) {
        return catalogue
                .layouts(
                        sql,
                        page.stream().map(row -> row.getInteger(1)).distinct().toList())
                .map(layouts -> page.stream().map(row -> scan(row, layouts)).toList());
    }

    private static StoredScan scan(Row row, Map<Integer, ScanLayout> layouts) {
        ScanLayout layout = Objects.requireNonNull(layouts.get(row.getInteger(1)));
        Cells cells = new Cells(row.getBuffer(2).getBytes(), layout.tags().size());
        return new StoredScan(Sql.millis(row, 0), layout, cells, row.getValue(3) != null);
    }
}
