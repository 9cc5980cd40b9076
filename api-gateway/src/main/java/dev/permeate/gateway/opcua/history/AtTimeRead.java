package dev.permeate.gateway.opcua.history;

import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;

/** Reads the values that a tag had at given times. Each scanned value holds until the next. */
final class AtTimeRead {
    private static final int MAX_TIMES = 10_000;
    private static final int PAGE = 1000;

    private AtTimeRead() {}

    static HistoryPage<DataValue> begin(StoredValues values, ReadAtTimeDetails details) {
        DateTime[] times = details.getReqTimes();
        if (times == null || times.length == 0 || times.length > MAX_TIMES) {
            throw RefusedException.badRequest("Give 1 to " + MAX_TIMES + " times");
        }
        return page(values, List.of(times));
    }

    private static HistoryPage<DataValue> page(StoredValues values, List<DateTime> times) {
        List<DateTime> these = times.subList(0, Math.min(times.size(), PAGE));
        Map<DateTime, DataValue> found = new HashMap<>();
        these.stream()
                .sorted(Comparator.comparingLong(DateTime::utcTime).reversed())
                .forEachOrdered(time -> found.put(time, at(values, time)));
        return new HistoryPage<>(
                these.stream()
                        .map(time -> Objects.requireNonNull(found.get(time)))
                        .toList(),
                times.size() > PAGE ? () -> page(values, times.subList(PAGE, times.size())) : null);
    }

    private static DataValue at(StoredValues values, DateTime time) {
        // The present value may yet change, so it is not carried into the future.
        ValuePage.Point point =
                time.utcTime() <= 0 || time.utcTime() > DateTime.now().utcTime()
                        ? null
                        : values.holdingAt(TimeDomain.floorMillis(time)).orElse(null);
        if (point != null && StoredValues.time(point.time()).equals(time)) {
            return values.raw(point);
        }
        return point == null || point.status() != Status.GOOD
                ? StoredValues.missing(StatusCodes.Bad_NoData, time)
                : new DataValue(values.variant(point.value()), new StatusCode(StoredValues.INTERPOLATED), time, null);
    }
}
