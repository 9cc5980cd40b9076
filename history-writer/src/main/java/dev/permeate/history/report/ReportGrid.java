package dev.permeate.history.report;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.ProductionPage;
import dev.permeate.contracts.history.Span;
import dev.permeate.history.aggregate.Edges;
import dev.permeate.history.database.Sql;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The periods of a report, and how a stretch of time is shared out among them. */
record ReportGrid(List<ProductionPage.Period> periods, Edges edges) {
    interface Share {
        void add(int period, long millis);
    }

    static ReportGrid of(HistoryQuery.Production query) {
        Span range = query.range();
        List<ProductionPage.Period> periods = new ArrayList<>();
        LocalDate start = query.period().startOf(LocalDate.ofInstant(Instant.ofEpochMilli(range.from()), query.zone()));
        for (long from = range.from(); from < range.to(); ) {
            LocalDate next = start.plus(1, query.period().unit());
            long to = Math.min(
                    range.to(), next.atStartOfDay(query.zone()).toInstant().toEpochMilli());
            // A zone that moves across the date line leaves a day out.
            if (to > from) {
                periods.add(new ProductionPage.Period(start, new Span(from, to)));
                from = to;
            }
            start = next;
        }
        return new ReportGrid(
                periods,
                new Edges(LongStream.concat(
                                periods.stream()
                                        .mapToLong(period -> period.span().from()),
                                LongStream.of(range.to()))
                        .toArray()));
    }

    /** For PostgreSQL's width_bucket, whose answer is a period's index plus one. */
    OffsetDateTime[] bounds() {
        return IntStream.rangeClosed(0, periods.size())
                .mapToObj(i -> Sql.time(edges.start(i)))
                .toArray(OffsetDateTime[]::new);
    }

    /** What lies outside the range is left out. */
    void share(Span stretch, Share share) {
        Span within = stretch.within(edges.span());
        for (long from = within.from(); from < within.to(); ) {
            int period = edges.bucketAt(from);
            long to = Math.min(within.to(), edges.start(period + 1));
            share.add(period, to - from);
            from = to;
        }
    }
}
