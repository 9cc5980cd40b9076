package dev.permeate.gateway.opcua.history;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.gateway.opcua.node.ValueType;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** The stored values of one tag. */
final class StoredValues {
    /** Asks history for one page of the tag's values. */
    @FunctionalInterface
    interface Source {
        ValuePage ask(Span span, HistoryQuery.@Nullable Buckets buckets, int limit, boolean newestFirst);
    }

    private static final int LOOK_AHEAD = 500;
    private static final long DATA_VALUE_BITS = 0x400;
    static final long CALCULATED = DATA_VALUE_BITS | 0x1;
    static final long INTERPOLATED = DATA_VALUE_BITS | 0x2;
    static final long PARTIAL = DATA_VALUE_BITS | 0x4;

    private final Source source;
    private final ValueType type;
    private final long holdMillis;

    /** All the values of one stretch, so that the questions about neighbouring times share a query. */
    private Span known = new Span(0, 0);

    private final TreeMap<Long, ValuePage.Point> knownPoints = new TreeMap<>();

    /** @param holdMillis how long a value holds if no scan follows */
    StoredValues(Source source, ValueType type, long holdMillis) {
        this.source = source;
        this.type = type;
        this.holdMillis = holdMillis;
    }

    ValueType type() {
        return type;
    }

    /** Fewer than the limit only if the span has no more. */
    List<ValuePage.Point> read(Span span, boolean newestFirst, int limit) {
        List<ValuePage.Point> points = new ArrayList<>();
        Span rest = span.within(Span.ALL);
        while (!rest.isEmpty() && points.size() < limit) {
            ValuePage page = source.ask(rest, null, limit - points.size(), newestFirst);
            page.series().values().forEach(points::addAll);
            if (page.next() == null) {
                break;
            }
            rest = newestFirst ? new Span(rest.from(), page.next() + 1) : new Span(page.next(), rest.to());
        }
        return points;
    }

    /** One point for each interval of the span, the last of which may be shorter. */
    List<ValuePage.Point> buckets(Span span, long intervalMillis, Aggregate aggregate, int count) {
        HistoryQuery.Buckets buckets = new HistoryQuery.Buckets(intervalMillis, aggregate, null, true);
        return source.ask(span, buckets, count, false).series().values().stream()
                .flatMap(List::stream)
                .toList();
    }

    /** It is quickest when each span is later than the one before. */
    Optional<ValuePage.Point> first(Span span) {
        if (!known.contains(span.from()) || (known.to() < span.to() && knownPoints.ceilingKey(span.from()) == null)) {
            List<ValuePage.Point> points = remember(read(new Span(span.from(), Span.ALL.to()), false, LOOK_AHEAD));
            known = new Span(span.from(), points.size() < LOOK_AHEAD ? Span.ALL.to() : knownPoints.lastKey() + 1);
        }
        return Optional.ofNullable(knownPoints.ceilingEntry(span.from()))
                .map(Map.Entry::getValue)
                .filter(point -> span.contains(point.time()));
    }

    /** It is quickest when each span is earlier than the one before. */
    Optional<ValuePage.Point> last(Span span) {
        if (!known.contains(span.to() - 1) || (known.from() > span.from() && knownPoints.lowerKey(span.to()) == null)) {
            List<ValuePage.Point> points = remember(read(new Span(Span.ALL.from(), span.to()), true, LOOK_AHEAD));
            known = new Span(points.size() < LOOK_AHEAD ? Span.ALL.from() : knownPoints.firstKey(), span.to());
        }
        return Optional.ofNullable(knownPoints.lowerEntry(span.to()))
                .map(Map.Entry::getValue)
                .filter(point -> span.contains(point.time()));
    }

    /** The scan whose value held at that time. A value never bridges a gap. */
    Optional<ValuePage.Point> holdingAt(long time) {
        return last(new Span(time - holdMillis, time + 1));
    }

    DataValue raw(ValuePage.Point point) {
        return new DataValue(variant(point.value()), StatusMapping.of(point.status()), time(point.time()), null);
    }

    /** A value from before the profile changed the tag's type keeps a type that can hold it. */
    Variant variant(@Nullable Object value) {
        if (value == null) {
            return Variant.NULL_VALUE;
        }
        Object typed = type.encode(value);
        return Variant.of(
                typed != null ? typed : value instanceof Number number ? (Object) number.doubleValue() : value);
    }

    static DataValue missing(long status, DateTime time) {
        return new DataValue(Variant.NULL_VALUE, new StatusCode(status), time, null);
    }

    static DateTime time(long millis) {
        return new DateTime(Instant.ofEpochMilli(millis));
    }

    private List<ValuePage.Point> remember(List<ValuePage.Point> points) {
        knownPoints.clear();
        points.forEach(point -> knownPoints.put(point.time(), point));
        return points;
    }
}
