package dev.permeate.poller.control;

import dev.permeate.contracts.message.Message;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.driver.DataValue;
import dev.permeate.poller.time.Moment;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What was read in the course of one request, gathered for its reply. */
final class ReplyValues {
    private final Map<String, DataValue> tags = new LinkedHashMap<>();
    private final List<PlcReply.Registers> registers = new ArrayList<>();
    private @Nullable Moment readBegan;

    /** The reply is dated by the last read that began. */
    void beginRead(Clock clock) {
        readBegan = Moment.now(clock);
    }

    /** Replaces anything that was read of the tag before, as a read-back does with a guard's value. */
    void add(String tag, DataValue read) {
        tags.remove(tag);
        tags.put(tag, read);
    }

    void add(PlcReply.Registers read) {
        registers.add(read);
    }

    boolean anyOlderThan(Duration age) {
        return tags.values().stream().anyMatch(read -> read.time().age().compareTo(age) > 0);
    }

    Map<String, Object> good() {
        return select(DataValue::value);
    }

    Map<String, Status> bad() {
        return select(read -> read.value() == null ? read.status() : null);
    }

    private <T> Map<String, T> select(Function<DataValue, @Nullable T> part) {
        Map<String, T> selected = new LinkedHashMap<>();
        tags.forEach((tag, read) -> selected.computeIfAbsent(tag, unused -> part.apply(read)));
        return selected;
    }

    PlcReply reply(String id, String unit, RequestResult result, boolean released, Clock clock) {
        Moment written = result.written();
        return new PlcReply(
                Message.VERSION,
                id,
                unit,
                readBegan == null || (tags.isEmpty() && registers.isEmpty()) ? clock.instant() : readBegan.on(clock),
                result.outcome(),
                result.reason(),
                good(),
                bad(),
                List.copyOf(registers),
                written == null ? null : written.on(clock),
                released,
                result.busy() ? true : null);
    }
}
