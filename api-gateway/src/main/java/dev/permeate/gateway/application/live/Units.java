package dev.permeate.gateway.application.live;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import jakarta.inject.Singleton;
import java.util.List;

/** Gives a caller the live state of the units that it may read. */
@Singleton
public final class Units {
    private final Guard guard;
    private final LiveFleet fleet;

    Units(Guard guard, LiveFleet fleet) {
        this.guard = guard;
        this.fleet = fleet;
    }

    /** In the fleet file's order. */
    public List<LiveUnit> list(Caller caller) {
        guard.require(caller, Role.READ);
        return fleet.units().stream().filter(unit -> caller.sees(unit.id())).toList();
    }

    public LiveUnit find(Caller caller, String id) {
        guard.require(caller, Role.READ, id);
        return fleet.unit(id);
    }

    /** The same, but refused until the unit's operation and alarms have been read from Kafka. */
    public LiveUnit findRestored(Caller caller, String id) {
        LiveUnit unit = find(caller, id);
        fleet.requireRestored();
        return unit;
    }
}
