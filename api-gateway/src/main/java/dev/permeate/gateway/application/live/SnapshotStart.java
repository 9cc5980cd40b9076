package dev.permeate.gateway.application.live;

import dev.permeate.bus.clock.Skew;
import dev.permeate.contracts.fleet.Fleet;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;

/** Where to begin reading snapshots: a little way back, so that a new replica has a scan of each unit when it turns ready. */
final class SnapshotStart {
    private static final Duration MOST_BACK = Duration.ofSeconds(15);

    private SnapshotStart() {}

    /**
     * A partition that holds a record from the future is read from its end. The clock has been set back, so its dates
     * no longer tell how old its scans are, and a dead poller's last scan would look live.
     *
     * @param ends each partition's end offset
     * @param firstSince for each partition that has one, the offset of its first record dated then or later
     */
    static Map<TopicPartition, Long> offsets(
            Fleet fleet,
            Instant now,
            Map<TopicPartition, Long> ends,
            Function<Instant, Map<TopicPartition, Long>> firstSince) {
        Map<TopicPartition, Long> ahead = firstSince.apply(now.plus(Skew.MOST));
        Map<TopicPartition, Long> starts = new HashMap<>(ends);
        firstSince.apply(now.minus(lookBack(fleet))).forEach((partition, offset) -> {
            if (!ahead.containsKey(partition)) {
                starts.merge(partition, offset, Math::min);
            }
        });
        return starts;
    }

    private static Duration lookBack(Fleet fleet) {
        return fleet.units().values().stream()
                .map(unit -> unit.scan().plus(unit.timeout()))
                .max(Comparator.naturalOrder())
                .filter(longest -> longest.compareTo(MOST_BACK) < 0)
                .orElse(MOST_BACK);
    }
}
