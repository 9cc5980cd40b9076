package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Span;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Which times of a query must be read from scans. The rest comes from minute summaries. */
public final class ReadingPlan {
    /** The start and end of each span to read from scans. They are whole minutes, and no two touch. */
    private final NavigableMap<Long, Long> scanned = new TreeMap<>();

    private final Span whole;

    /** @param pendingHours the starts of the hours whose summaries are not up to date */
    public ReadingPlan(Edges edges, List<Long> pendingHours) {
        this(edges, pendingHours, List.of());
    }

    /** @param minutes the starts of other minutes whose summaries cannot be used */
    public ReadingPlan(Edges edges, List<Long> pendingHours, Collection<Long> minutes) {
        whole = edges.span();
        List<Span> spans = new ArrayList<>();
        minutes.forEach(minute -> spans.add(new Span(minute, minute + Span.MINUTE)));
        pendingHours.forEach(hour -> spans.add(new Span(hour, hour + Span.HOUR)));
        for (int i = 0; i <= edges.buckets(); i++) {
            long edge = edges.start(i);
            spans.add(new Span(Span.floor(edge, Span.MINUTE), Span.ceil(edge, Span.MINUTE)));
        }
        spans.removeIf(Span::isEmpty);
        spans.sort(Comparator.comparingLong(Span::from));
        for (Span span : spans) {
            Map.Entry<Long, Long> before = scanned.lastEntry();
            boolean touches = before != null && before.getValue() >= span.from();
            scanned.merge(touches ? scanned.lastKey() : span.from(), span.to(), Math::max);
        }
    }

    public List<Span> fromScans() {
        return scanned.entrySet().stream()
                .map(entry -> new Span(entry.getKey(), entry.getValue()).within(whole))
                .filter(span -> !span.isEmpty())
                .toList();
    }

    public boolean usesSummaries() {
        return !fromScans().equals(List.of(whole));
    }

    boolean fromSummary(long minute) {
        Map.Entry<Long, Long> before = scanned.floorEntry(minute);
        return minute >= whole.from() && minute < whole.to() && (before == null || minute >= before.getValue());
    }
}
