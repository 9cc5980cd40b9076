package dev.permeate.orchestrator.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.message.UnitAlarms;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What a unit that acts by itself gets from the fleet file and the alarm service. */
public final class Unattended {
    private Unattended() {}

    /** A watermaker that may have schedules, and has a tank level, with these further keys in the fleet file. */
    public static Unit unit(String keys) {
        Unit of = FleetLoader.parse("units: [{id: wm, host: plc.example, unattended: true, " + keys + "}]")
                .unit("wm")
                .orElseThrow();
        Map<String, Input> inputs = Map.of("tank_level", new Input("tank_level", "%", Duration.ofMinutes(2), null));
        return new Unit(
                of.id(),
                of.name(),
                of.host(),
                of.port(),
                of.unitId(),
                of.profile(),
                of.site(),
                of.scan(),
                of.timeout(),
                of.parameters(),
                inputs,
                true,
                of.maxRun(),
                of.stopOn(),
                of.path(),
                of.nameplate(),
                of.connection());
    }

    static UnitAlarms alarms(
            String id, boolean active, boolean acked, Instant since, Instant now, Consumer<ObjectNode> more) {
        ObjectNode state = (ObjectNode) Json.tree(new AlarmState(
                id,
                "wm",
                "e",
                true,
                active,
                acked,
                true,
                AlarmState.Shelving.UNSHELVED,
                null,
                false,
                true,
                Status.GOOD,
                900,
                "",
                "",
                since,
                since,
                null,
                null));
        more.accept(state);
        return new UnitAlarms(1, "wm", now, List.of(Json.MAPPER.convertValue(state, AlarmState.class)), null);
    }
}
