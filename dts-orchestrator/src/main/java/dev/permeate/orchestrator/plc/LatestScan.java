package dev.permeate.orchestrator.plc;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last snapshot, at its time on our own clock. Targets and schedules go by it. */
public record LatestScan(Instant time, boolean answered, Map<String, Object> values, Map<String, Status> bad) {
    public static final LatestScan NONE = new LatestScan(Instant.EPOCH, false, Map.of(), Map.of());

    public static LatestScan of(Snapshot snapshot, Instant time) {
        return new LatestScan(time, snapshot.link() == Link.UP, snapshot.values(), snapshot.bad());
    }

    public Observation observation() {
        return new Observation(time, values, true);
    }

    /** Whether its Good values are still Good at that time. */
    public boolean freshAt(Instant now, Unit unit) {
        return answered && !now.isAfter(time.plus(unit.staleAfter()));
    }

    public @Nullable Double number(String tag) {
        return values.get(tag) instanceof Number number && Double.isFinite(number.doubleValue())
                ? number.doubleValue()
                : null;
    }

    public boolean stale(String tag) {
        return bad.get(tag) == Status.UNCERTAIN_LAST_USABLE_VALUE;
    }
}
