package dev.permeate.gateway.opcua.history;

import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;

/** Reads a tag's values as they were scanned, with the values on either side of the range if bounds are asked for. */
final class RawRead {
    private static final int PAGE = 10_000;
    private static final long BEYOND_THE_LAST_MILLIS = 1000;

    private final StoredValues values;
    private final TimeDomain domain;
    private final boolean bounds;
    private final int pageSize;

    /** With only one time given, the number asked for is that of the whole read, and not of a page. */
    private long left;

    private Span rest;
    private final Deque<DataValue> waiting = new ArrayDeque<>();
    private boolean exhausted;
    private DateTime reached;

    private RawRead(StoredValues values, ReadRawModifiedDetails details) {
        long count = details.getNumValuesPerNode().longValue();
        this.values = values;
        this.domain = TimeDomain.of(details.getStartTime(), details.getEndTime(), count);
        this.bounds = details.getReturnBounds();
        this.pageSize = (int) (count == 0 ? PAGE : Math.min(count, PAGE));
        this.left = domain.end() == null ? count : Long.MAX_VALUE;
        this.rest = domain.span();
        this.reached = domain.start();
    }

    static HistoryPage<DataValue> begin(StoredValues values, ReadRawModifiedDetails details) {
        if (details.getIsReadModified()) {
            throw StatusMapping.refusal(
                    StatusCodes.Bad_HistoryOperationUnsupported, "Stored values are never modified");
        }
        RawRead read = new RawRead(values, details);
        if (read.bounds) {
            read.addStartBound();
        }
        return read.page();
    }

    private HistoryPage<DataValue> page() {
        int size = (int) Math.min(pageSize, left);
        // One more than the page takes shows whether another page follows.
        if (!exhausted && waiting.size() <= size) {
            fetch(size + 1 - waiting.size());
        }
        List<DataValue> page = new ArrayList<>();
        while (page.size() < size && !waiting.isEmpty()) {
            page.add(waiting.remove());
        }
        left -= page.size();
        return new HistoryPage<>(page, left == 0 || waiting.isEmpty() ? null : this::page);
    }

    private void fetch(int count) {
        List<ValuePage.Point> points = values.read(rest, domain.backwards(), count);
        points.forEach(this::add);
        exhausted = points.size() < count;
        if (exhausted && bounds) {
            addEndBound();
        }
    }

    private void add(ValuePage.Point point) {
        waiting.add(values.raw(point));
        reached = StoredValues.time(point.time());
        rest = rest.within(
                domain.backwards()
                        ? new Span(Span.ALL.from(), point.time())
                        : new Span(point.time() + 1, Span.ALL.to()));
    }

    /** A value at the very start is the bound, and is not given twice. */
    private void addStartBound() {
        nearest(domain.start(), !domain.backwards())
                .ifPresentOrElse(
                        this::add,
                        () -> waiting.add(StoredValues.missing(StatusCodes.Bad_BoundNotFound, domain.start())));
    }

    private void addEndBound() {
        DateTime end = domain.end();
        if (end == null) {
            DateTime beyond = TimeDomain.plusMillis(
                    reached, domain.backwards() ? -BEYOND_THE_LAST_MILLIS : BEYOND_THE_LAST_MILLIS);
            waiting.add(StoredValues.missing(StatusCodes.Bad_BoundNotFound, beyond));
            return;
        }
        // If the two times are the same, a value there is already the start's bound.
        DateTime from = end.equals(domain.start()) ? new DateTime(end.utcTime() + 1) : end;
        waiting.add(nearest(from, domain.backwards())
                .map(values::raw)
                .orElseGet(() -> StoredValues.missing(StatusCodes.Bad_BoundNotFound, end)));
    }

    /** The value at that time, or else the nearest on one side of it. */
    private Optional<ValuePage.Point> nearest(DateTime time, boolean earlier) {
        Span side = earlier
                ? new Span(Span.ALL.from(), TimeDomain.floorMillis(time) + 1)
                : new Span(TimeDomain.ceilMillis(time), Span.ALL.to());
        return values.read(side, earlier, 1).stream().findFirst();
    }
}
