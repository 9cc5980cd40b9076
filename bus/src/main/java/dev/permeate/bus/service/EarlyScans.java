package dev.permeate.bus.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * Holds the latest scan of each unit that this service does not know yet. A poller may learn of a new unit first, and
 * the unit's next scan may be an hour away. For one thread at a time.
 *
 * @param <T> whatever the service needs to handle the scan later
 */
public final class EarlyScans<T> {
    /** Far longer than services take to agree on the fleet. An older scan is of a unit that has been removed. */
    private static final Duration KEPT = Duration.ofSeconds(15);

    private static final int MAX_UNITS = 20_000;

    private record Held<T>(T scan, long since) {}

    /** Oldest first. */
    private final Map<String, Held<T>> held = new LinkedHashMap<>();

    private final LongSupplier nanos;

    public EarlyScans(LongSupplier nanos) {
        this.nanos = nanos;
    }

    public void hold(String unit, T scan) {
        held.remove(unit);
        held.put(unit, new Held<>(scan, nanos.getAsLong()));
        dropOld();
    }

    /** Gives up the scans of the units that are known by now. */
    public List<T> claim(Predicate<String> known) {
        dropOld();
        List<T> claimed = new ArrayList<>();
        held.entrySet()
                .removeIf(entry -> known.test(entry.getKey())
                        && claimed.add(entry.getValue().scan()));
        return claimed;
    }

    public void clear() {
        held.clear();
    }

    private void dropOld() {
        long now = nanos.getAsLong();
        var oldest = held.values().iterator();
        while (oldest.hasNext() && (now - oldest.next().since() > KEPT.toNanos() || held.size() > MAX_UNITS)) {
            oldest.remove();
        }
    }
}
