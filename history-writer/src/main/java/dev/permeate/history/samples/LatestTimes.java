package dev.permeate.history.samples;

import dev.permeate.history.async.Steps;
import dev.permeate.history.database.Sql;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The time of each unit's latest scan on one topic. A scan with an earlier time is marked as out of order. */
public final class LatestTimes {
    private final Map<Integer, Long> byUnit = new ConcurrentHashMap<>();
    private final boolean live;

    /** @param live false for backfill, which is always behind what is stored */
    public LatestTimes(boolean live) {
        this.live = live;
    }

    /** Starts from the stored scans of each unit that is new here: the clock may have been set back while the service was off. */
    Uni<Void> load(Sql sql, List<Catalogue.Keys> keys) {
        String latest = "select time from scan where unit_key = $1 order by time desc limit 1";
        List<Integer> unknown = keys.stream()
                .map(Catalogue.Keys::unit)
                .filter(unit -> live && !byUnit.containsKey(unit))
                .distinct()
                .toList();
        return Steps.each(
                unknown,
                unit -> sql.first(row -> Sql.millis(row, 0), latest, unit)
                        .invoke(time -> advance(unit, time.orElse(Long.MIN_VALUE))));
    }

    long of(int unit) {
        return byUnit.getOrDefault(unit, Long.MIN_VALUE);
    }

    void advance(int unit, long time) {
        byUnit.merge(unit, time, Math::max);
    }
}
