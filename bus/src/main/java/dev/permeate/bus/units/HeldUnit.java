package dev.permeate.bus.units;

import dev.permeate.contracts.fleet.Unit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One unit that this replica holds, with what will go into the {@link Receipt} of its next stored state. */
final class HeldUnit<S> {
    final int partition;
    final Map<String, Long> applied;
    final List<Receipt.Output> outputs = new ArrayList<>();
    Unit unit;
    S state;
    boolean inFleet = true;
    long restsUntilMillis;

    HeldUnit(Unit unit, int partition, S state, Map<String, Long> applied) {
        this.partition = partition;
        this.unit = unit;
        this.state = state;
        this.applied = new HashMap<>(applied);
    }
}
