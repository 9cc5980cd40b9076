package dev.permeate.gateway.opcua.history;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;

/** Reads one aggregate of a tag for each interval of a range. An interval that has no Good value is Bad_NoData. */
final class ProcessedRead {
    private static final int PAGE = 2000;
    private static final long MAX_INTERVALS = 1_000_000;

    /** For more buckets than this in one query, history may move their edges to whole minutes. */
    private static final int EXACT_BUCKETS = 200;

    /** A page of plain averages ends once it has read this many values. */
    private static final int VALUES_FOR_A_PAGE = 500_000;

    private static final int MAX_VALUES_OF_AN_AVERAGE = 3_000_000;

    private record Interval(DateTime stamp, Span span) {}

    private final StoredValues values;
    private final StandardAggregate aggregate;
    private final TimeDomain domain;
    private final Span whole;
    private final long length;
    private final long count;

    private ProcessedRead(StoredValues values, StandardAggregate aggregate, TimeDomain domain, long length) {
        this.values = values;
        this.aggregate = aggregate;
        this.domain = domain;
        this.whole = domain.span();
        this.length = length;
        this.count = (whole.length() + length - 1) / length;
    }

    static HistoryPage<DataValue> begin(StoredValues values, ReadProcessedDetails details, NodeId aggregate) {
        if (!details.getAggregateConfiguration().getUseServerCapabilitiesDefaults()
                && details.getAggregateConfiguration().getUseSlopedExtrapolation()) {
            throw StatusMapping.refusal(
                    StatusCodes.Bad_AggregateConfigurationRejected, "Values are stepped, and never sloped");
        }
        TimeDomain domain = TimeDomain.of(details.getStartTime(), details.getEndTime(), 0);
        long whole = domain.start().equals(domain.end()) ? 0 : domain.span().length();
        double asked = details.getProcessingInterval();
        long length = asked == 0 || asked > whole ? whole : Math.round(asked);
        long shortest = HistoryQuery.Buckets.MIN_INTERVAL.toMillis();
        if (length < shortest
                || length > HistoryQuery.Buckets.MAX_INTERVAL.toMillis()
                || whole / length > MAX_INTERVALS) {
            throw RefusedException.badRequest("An interval must last from " + shortest
                    + " ms to 10 years, and a range may have " + MAX_INTERVALS + " of them");
        }
        return new ProcessedRead(values, StandardAggregate.of(aggregate, values.type()), domain, length).page(0);
    }

    private HistoryPage<DataValue> page(long first) {
        List<Interval> intervals = LongStream.range(first, Math.min(count, first + PAGE))
                .mapToObj(this::interval)
                .toList();
        List<DataValue> results = switch (aggregate) {
            case AVERAGE -> averages(intervals);
            case START -> inOrder(intervals, false, interval -> rawOrNoData(values.first(interval.span()), interval));
            case END -> inOrder(intervals, true, interval -> rawOrNoData(values.last(interval.span()), interval));
            case TIME_AVERAGE -> fromBuckets(intervals, Aggregate.AVG);
            case MINIMUM -> fromBuckets(intervals, Aggregate.MIN);
            case MAXIMUM -> fromBuckets(intervals, Aggregate.MAX);
            case COUNT -> fromBuckets(intervals, Aggregate.COUNT);
        };
        long next = first + results.size();
        return new HistoryPage<>(results, next < count ? () -> page(next) : null);
    }

    /** Its time is that of its start, which is its later edge if the read runs backwards. */
    private Interval interval(long number) {
        long offset = number * length;
        Span span = domain.backwards()
                ? new Span(whole.to() - offset - length, whole.to() - offset)
                : new Span(whole.from() + offset, whole.from() + offset + length);
        return new Interval(
                TimeDomain.plusMillis(domain.start(), domain.backwards() ? -offset : offset), span.within(whole));
    }

    private List<DataValue> inOrder(
            List<Interval> intervals, boolean latestFirst, Function<Interval, DataValue> result) {
        DataValue[] results = new DataValue[intervals.size()];
        for (int n = 0; n < results.length; n++) {
            int i = latestFirst == domain.backwards() ? n : results.length - 1 - n;
            results[i] = result.apply(intervals.get(i));
        }
        return List.of(results);
    }

    private DataValue rawOrNoData(Optional<ValuePage.Point> point, Interval interval) {
        return point.map(values::raw).orElseGet(() -> noData(interval));
    }

    /** History keeps only the average that is weighted by time, so the plain one is made from the raw values. */
    private List<DataValue> averages(List<Interval> intervals) {
        List<DataValue> results = new ArrayList<>();
        Span rest =
                intervals.get(0).span().with(intervals.get(intervals.size() - 1).span());
        Deque<ValuePage.Point> points = new ArrayDeque<>();
        long read = 0;
        while (results.size() < intervals.size() && read < VALUES_FOR_A_PAGE) {
            Interval interval = intervals.get(results.size());
            Mean mean = new Mean();
            while (!points.isEmpty() || !rest.isEmpty()) {
                if (points.isEmpty()) {
                    rest = refill(points, rest);
                } else if (interval.span().contains(points.element().time())) {
                    mean.add(points.remove());
                } else {
                    break;
                }
            }
            read += mean.seen;
            results.add(
                    mean.good == 0
                            ? noData(interval)
                            : calculated(Variant.of(mean.sum / mean.good), mean.good < mean.seen, false, interval));
        }
        return results;
    }

    /** Gives what is left of the span. */
    private Span refill(Deque<ValuePage.Point> points, Span span) {
        points.addAll(values.read(span, domain.backwards(), HistoryQuery.Values.MAX_POINTS));
        if (points.size() < HistoryQuery.Values.MAX_POINTS) {
            return new Span(0, 0);
        }
        long last = points.getLast().time();
        return domain.backwards() ? new Span(span.from(), last) : new Span(last + 1, span.to());
    }

    private List<DataValue> fromBuckets(List<Interval> intervals, Aggregate kind) {
        List<DataValue> results = new ArrayList<>();
        while (results.size() < intervals.size()) {
            // Only the last interval can be shorter than the rest, and it has a query to itself.
            List<Interval> group = intervals.stream()
                    .skip(results.size())
                    .limit(EXACT_BUCKETS)
                    .takeWhile(interval -> interval.span().length() == length)
                    .toList();
            List<Interval> asked = group.isEmpty() ? List.of(intervals.get(results.size())) : group;
            Span span = asked.get(0).span().with(asked.get(asked.size() - 1).span());
            List<ValuePage.Point> points = values.buckets(span, length, kind, asked.size());
            for (int i = 0; i < asked.size(); i++) {
                results.add(fromBucket(points.get(domain.backwards() ? asked.size() - 1 - i : i), kind, asked.get(i)));
            }
        }
        return results;
    }

    private DataValue fromBucket(ValuePage.Point bucket, Aggregate kind, Interval interval) {
        if (!(bucket.value() instanceof Number number)) {
            return noData(interval);
        }
        Variant value = switch (kind) {
            case AVG -> Variant.of(number.doubleValue());
            case COUNT -> Variant.of(number.intValue());
            default -> values.variant(number);
        };
        boolean hasGaps = bucket.missingMs() != null && bucket.missingMs() > 0;
        return calculated(value, hasGaps && kind == Aggregate.AVG, hasGaps, interval);
    }

    private DataValue calculated(Variant value, boolean uncertain, boolean hasGaps, Interval interval) {
        boolean partial = hasGaps || interval.span().length() < length;
        long status = (uncertain ? StatusCodes.Uncertain_DataSubNormal : 0)
                | StoredValues.CALCULATED
                | (partial ? StoredValues.PARTIAL : 0);
        return new DataValue(value, new StatusCode(status), interval.stamp(), null);
    }

    private static DataValue noData(Interval interval) {
        return StoredValues.missing(StatusCodes.Bad_NoData, interval.stamp());
    }

    private static final class Mean {
        private double sum;
        private long good;
        private long seen;

        void add(ValuePage.Point point) {
            if (++seen > MAX_VALUES_OF_AN_AVERAGE) {
                throw StatusMapping.refusal(
                        StatusCodes.Bad_QueryTooComplex, "An interval holds too many values. Use TimeAverage");
            }
            if (point.value() instanceof Number number) {
                sum += number.doubleValue();
                good++;
            }
        }
    }
}
