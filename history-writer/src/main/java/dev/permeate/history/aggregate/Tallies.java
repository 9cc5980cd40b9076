package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.message.Status;
import dev.permeate.history.packing.ScanLayout;
import dev.permeate.history.packing.StoredScan;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collector;
import org.jspecify.annotations.Nullable;

/** A tally for each of some tags in each of some buckets, filled from scans and from minute summaries. */
public final class Tallies {
    private final List<String> tags;
    private final Edges edges;
    private final Tally[][] byTag;
    private final @Nullable Sentinel ignored;
    private final Map<String, SentinelFilter> filters = new HashMap<>();

    public Tallies(List<String> tags, Edges edges) {
        this(tags, edges, null);
    }

    public Tallies(List<String> tags, Edges edges, @Nullable Sentinel ignored) {
        this.ignored = ignored;
        if (ignored != null) {
            tags.forEach(tag -> filters.put(tag, new SentinelFilter(ignored)));
        }
        this.tags = tags;
        this.edges = edges;
        byTag = new Tally[tags.size()][edges.buckets()];
        for (Tally[] buckets : byTag) {
            Arrays.setAll(buckets, bucket -> new Tally());
        }
    }

    public List<Tally> of(String tag) {
        return Arrays.asList(byTag[tags.indexOf(tag)]);
    }

    /** Give it each tag's hours in order. */
    public void addSummaries(String tag, Minutes minutes, ReadingPlan plan) {
        List<Tally> buckets = of(tag);
        SentinelFilter filter = filters.get(tag);
        for (int minute = 0; minute < Minutes.PER_HOUR; minute++) {
            long start = minutes.start(minute);
            // The filter must see every minute, since what it makes of one depends on the one before.
            Tally filtered = filter == null ? null : filter.filter(start, minutes.tally(minute));
            if (!plan.fromSummary(start)) {
                continue;
            }
            Tally bucket = buckets.get(edges.bucketAt(start));
            if (filtered == null) {
                minutes.addTo(bucket, minute);
            } else {
                bucket.add(filtered);
            }
        }
    }

    /**
     * Adds the scans of a span. They must come in order, after the last scan before the span, whose values may hold into it.
     *
     * @param now the last scan's values are not taken to hold beyond this
     */
    public Collector<StoredScan, ?, Tallies> addingScans(Span span, long now) {
        return Collector.of(
                () -> new HeldValues(span),
                HeldValues::add,
                (left, right) -> {
                    throw new UnsupportedOperationException("Scans must be added in order");
                },
                values -> values.end(now));
    }

    /** The values of the latest scan. How long they held is known only when the next scan comes, or none does. */
    private final class HeldValues {
        private final Span span;
        private final Object[] values = new Object[tags.size()];
        private final int[] indexes = new int[tags.size()];
        private @Nullable ScanLayout layout;
        private Span held = new Span(0, 0);

        HeldValues(Span span) {
            this.span = span;
        }

        void add(StoredScan scan) {
            holdUntil(scan.time());
            if (!scan.layout().equals(layout)) {
                layout = scan.layout();
                Arrays.setAll(indexes, tag -> scan.layout().indexOf(tags.get(tag)));
            }
            for (int tag = 0; tag < values.length; tag++) {
                values[tag] =
                        indexes[tag] < 0 ? Status.BAD_NO_DATA : scan.cells().get(indexes[tag]);
            }
            if (scan.time() >= span.from()) {
                sample(values, scan.time());
            }
            held = new Span(scan.time(), scan.time() + scan.layout().holdMillis());
        }

        Tallies end(long now) {
            holdUntil(Math.max(now, held.from() + 1));
            return Tallies.this;
        }

        private void holdUntil(long time) {
            hold(values, new Span(held.from(), Math.min(held.to(), time)).within(span));
        }
    }

    private void sample(Object[] values, long time) {
        int bucket = edges.bucketAt(time);
        for (int tag = 0; tag < values.length; tag++) {
            if (!(values[tag] instanceof Status) && !isIgnored(values[tag])) {
                byTag[tag][bucket].sample(time, values[tag]);
            }
        }
    }

    private void hold(Object[] values, Span span) {
        long from = span.from();
        while (from < span.to()) {
            int bucket = edges.bucketAt(from);
            long to = Math.min(span.to(), edges.start(bucket + 1));
            for (int tag = 0; tag < values.length; tag++) {
                if (isIgnored(values[tag])) {
                    byTag[tag][bucket].skip(to - from);
                } else {
                    byTag[tag][bucket].hold(values[tag], to - from);
                }
            }
            from = to;
        }
    }

    private boolean isIgnored(Object value) {
        return ignored != null && ignored.is(value);
    }
}
