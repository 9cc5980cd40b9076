package dev.permeate.history.query;

import static dev.permeate.contracts.history.HistoryFailure.quote;

import dev.permeate.bus.service.FleetSource;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryFailure.Reason;
import dev.permeate.contracts.history.HistoryQuery.Buckets;
import dev.permeate.contracts.history.HistoryQuery.Values;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.history.ValuePage.Point;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.history.aggregate.Edges;
import dev.permeate.history.aggregate.Grid;
import dev.permeate.history.aggregate.Sentinel;
import dev.permeate.history.aggregate.Tallies;
import dev.permeate.history.aggregate.Tally;
import dev.permeate.history.packing.StoredScan;
import dev.permeate.history.samples.Catalogue;
import dev.permeate.history.samples.Packer;
import dev.permeate.history.samples.Samples;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one page of a unit's values, raw or in buckets. */
@Singleton
final class ValuePages {
    private static final int MAX_TAGS = 500;
    private static final long MAX_BUCKETS = 5_000_000;

    /** A page of long strings ends early, once it has this much text. */
    private static final long MAX_TEXT_CHARS = 4 << 20;

    private final FleetSource fleet;
    private final Catalogue catalogue;
    private final Samples samples;

    ValuePages(FleetSource fleet, Catalogue catalogue, Samples samples) {
        this.fleet = fleet;
        this.catalogue = catalogue;
        this.samples = samples;
    }

    Uni<ValuePage> read(Values query) {
        Unit unit = fleet.current().unit(query.unit()).orElse(null);
        Profile profile = unit == null ? null : unit.profile();
        Buckets buckets = query.buckets();
        return knownTags(query, unit)
                .map(known -> new Page(query, chooseTags(query.tags(), known, profile)))
                .call(page -> buckets == null ? addScans(page, query) : addBuckets(page, query, buckets, profile))
                .map(page -> new ValuePage(Packer.holdMillis(fleet.current(), query.unit()), page.series, page.next));
    }

    /** The unit's tags and inputs, and also those that it once had if the query needs more. */
    private Uni<Set<String>> knownTags(Values query, @Nullable Unit unit) {
        Set<String> known = new LinkedHashSet<>();
        if (unit != null) {
            unit.profile().scanned().forEach(tag -> known.add(tag.name()));
            known.addAll(unit.profile().derived().keySet());
            known.addAll(unit.inputs().keySet());
        }
        return unit != null && known.containsAll(query.tags())
                ? Uni.createFrom().item(known)
                : catalogue.storedTags(query.unit()).invoke(known::addAll).replaceWith(known);
    }

    private static List<String> chooseTags(List<String> named, Set<String> known, @Nullable Profile profile) {
        List<String> tags = List.copyOf(named.isEmpty() ? known : new LinkedHashSet<>(named));
        if (tags.size() > MAX_TAGS) {
            throw new QueryException(
                    Reason.BAD_PARAMETER,
                    "One query takes at most " + MAX_TAGS + " tags, not " + tags.size() + ". Name fewer in 'tags'.");
        }
        for (String tag : tags) {
            if (!known.contains(tag)) {
                throw new QueryException(
                        Reason.UNKNOWN_TAG,
                        profile != null && profile.tags().containsKey(tag)
                                ? "The tag " + quote(tag) + " is not scanned, so it has no history."
                                : "The unit has no tag " + quote(tag) + ", in its profile or in its history.");
            }
        }
        return tags;
    }

    private Uni<Void> addScans(Page page, Values query) {
        Span range = query.range();
        Long start = query.start();
        Multi<StoredScan> scans = query.newestFirst()
                ? samples.scansNewestFirst(query.unit(), start == null ? range : new Span(range.from(), start + 1))
                : samples.scans(query.unit(), start == null ? range : new Span(start, range.to()));
        return scans.select().first(page::add).onItem().ignoreAsUni();
    }

    private Uni<Tallies> addBuckets(Page page, Values query, Buckets buckets, @Nullable Profile profile) {
        long first = Objects.requireNonNullElse(query.start(), 0L);
        long count = new Grid(query.range(), buckets.intervalMs(), 0, buckets.zone()).buckets();
        checkBuckets(count, first);
        checkNumbers(query.tags(), profile, buckets.aggregate());
        long end = Math.min(count, first + page.limit);
        page.next = end < count ? end : null;
        Sentinel ignored = buckets.ignore() == null ? null : new Sentinel(buckets.ignore());
        return samples.scansSince()
                .map(since -> new Grid(query.range(), buckets.intervalMs(), since, buckets.zone()).edges(first, end))
                .chain(edges -> samples.tally(query.unit(), page.tags, edges, ignored)
                        .invoke(tallies -> page.add(tallies, edges, buckets)));
    }

    private static void checkBuckets(long count, long first) {
        if (count > MAX_BUCKETS) {
            throw new QueryException(
                    Reason.BAD_RANGE,
                    "The range holds " + count + " buckets, and the limit is " + MAX_BUCKETS
                            + ". Shorten it, or lengthen 'interval'.");
        }
        if (first >= count) {
            throw new QueryException(HistoryFailure.BAD_CURSOR);
        }
    }

    private static void checkNumbers(List<String> named, @Nullable Profile profile, Aggregate aggregate) {
        for (String name : named) {
            Tag tag = profile == null ? null : profile.tags().get(name);
            if (aggregate.needsNumbers() && tag != null && tag.type() == TagType.STRING) {
                throw new QueryException(
                        Reason.BAD_PARAMETER,
                        "The tag " + quote(name) + " is a string, which has no " + aggregate.text()
                                + ". It has count, first and last.");
            }
        }
    }

    /** A page while it is being filled. */
    private static final class Page {
        private final List<String> tags;
        private final int limit;
        private final Map<String, List<Point>> series = new LinkedHashMap<>();
        private int scans;
        private long textChars;
        private @Nullable Long next;

        Page(Values query, List<String> tags) {
            this.tags = tags;
            limit = Math.min(query.limit(), Values.MAX_POINTS / Math.max(1, tags.size()));
            tags.forEach(tag -> series.put(tag, new ArrayList<>()));
        }

        /** False if the page is full, and the next one must start with this scan. */
        boolean add(StoredScan scan) {
            if (tags.stream().allMatch(tag -> scan.layout().indexOf(tag) < 0)) {
                return true;
            }
            if (scans++ == limit || textChars > MAX_TEXT_CHARS) {
                next = scan.time();
                return false;
            }
            series.forEach((tag, points) -> {
                Object cell = scan.get(tag);
                if (cell != null) {
                    points.add(point(scan.time(), cell, null));
                    textChars += cell instanceof String text ? text.length() : 0;
                }
            });
            return true;
        }

        void add(Tallies tallies, Edges edges, Buckets buckets) {
            series.forEach((tag, points) -> {
                for (Tally tally : tallies.of(tag)) {
                    long start = edges.start(points.size());
                    Long missing = buckets.gaps() ? tally.missingMillis(edges.start(points.size() + 1) - start) : null;
                    points.add(point(start, tally.get(buckets.aggregate()), missing));
                }
            });
        }

        private static Point point(long time, Object cell, @Nullable Long missing) {
            return cell instanceof Status status
                    ? new Point(time, null, status, missing)
                    : new Point(time, cell, Status.GOOD, missing);
        }
    }
}
