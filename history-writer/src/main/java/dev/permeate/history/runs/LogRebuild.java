package dev.permeate.history.runs;

import dev.permeate.contracts.history.Span;
import dev.permeate.history.aggregate.Sentinel;
import dev.permeate.history.aggregate.Tally;
import dev.permeate.history.async.Steps;
import dev.permeate.history.keyscans.KeyScan;
import dev.permeate.history.keyscans.KeyScans;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds afresh the stretch of one unit's log that new reports and scans can affect, within a transaction. */
record LogRebuild(LogRows rows, RunRules rules, KeyScans keyScans, long now) {
    static final Span NOTHING = new Span(0, 0);

    /** Gives the stretch that it has rebuilt. */
    Uni<Span> rebuildChanged(List<RunReports.Unlogged> reports) {
        return keyScans.takeUnlogged(rows.sql(), rows.unit())
                .chain(hours ->
                        affected(hours, reports).call(span -> span.isEmpty() ? Steps.done() : rebuild(span, hours)));
    }

    private Uni<Span> affected(List<Span> hours, List<RunReports.Unlogged> reports) {
        // A report may have no end, so it can affect any time after its start.
        Stream<Span> reported =
                reports.stream().map(each -> new Span(each.report().started(), Span.ALL.to()));
        Optional<Span> changed = Stream.concat(hours.stream(), reported).reduce(Span::with);
        return changed.isEmpty() ? Uni.createFrom().item(NOTHING) : rows.around(changed.get());
    }

    private Uni<Void> rebuild(Span span, List<Span> changedHours) {
        return keyScans.read(rows.sql(), rows.unit(), span)
                .chain(scans -> RunReports.startedWithin(rows.sql(), rows.unit(), span)
                        .map(reports -> RunMatching.log(rules, reports, scans, now))
                        .call(log -> rows.removeOthers(span, log))
                        .chain(log -> Steps.each(log, entry -> put(entry, scans, changedHours))));
    }

    /** The figures are worked out again only if the row or its scans have changed. */
    private Uni<Void> put(LogEntry entry, List<KeyScan> scans, List<Span> changedHours) {
        boolean scansChanged = changedHours.stream().anyMatch(entry::overlaps);
        return rows.put(entry).chain(changed -> changed || scansChanged ? putFigures(entry, scans) : Steps.done());
    }

    private Uni<Void> putFigures(LogEntry entry, List<KeyScan> scans) {
        return RunFigures.of(entry, scans, rules.model().log(), now, this::tally)
                .chain(figures -> rows.putFigures(entry, figures))
                .chain(() -> UpkeepFigures.of(entry, scans, rules.model().log(), now, this::tally))
                .chain(figures -> rows.putUpkeepFigures(entry, figures));
    }

    private Uni<Tally> tally(String tag, List<Span> spans, @Nullable Sentinel ignored) {
        Tally total = new Tally();
        Function<Span, Uni<Tally>> ofSpan =
                span -> keyScans.tally(rows.sql(), rows.unit(), tag, span, rules.model(), ignored);
        return Steps.each(spans, span -> ofSpan.apply(span).invoke(total::add)).replaceWith(total);
    }
}
