package dev.permeate.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What the control routes do, apart from HTTP. */
final class Controls {
    record Address(String id, int port) {}

    record FaultName(String name, String label) {}

    record UnitView(
            String id,
            int port,
            int unitId,
            int mode,
            Phase phase,
            int command,
            boolean lowPressurePump,
            boolean highPressurePump,
            boolean diverting,
            boolean flushing,
            double speed,
            List<String> faults,
            long requests,
            Connections connections) {}

    private final Simulator simulator;

    Controls(Simulator simulator) {
        this.simulator = simulator;
    }

    List<Address> addresses() {
        return simulator.units().stream()
                .map(unit -> new Address(unit.id(), unit.port()))
                .toList();
    }

    /** In percent, to one decimal, as a sender would give them. */
    Map<String, Double> tankLevels() {
        Map<String, Double> levels = new LinkedHashMap<>();
        for (SimulatedUnit unit : simulator.units()) {
            if (unit instanceof Watermaker watermaker) {
                levels.put(unit.id(), Math.round(10 * watermaker.tankLevel()) / 10.0);
            }
        }
        return levels;
    }

    List<FaultName> faults() {
        return FaultSwitch.ALL.stream()
                .map(fault -> new FaultName(fault.name(), fault.label()))
                .toList();
    }

    Watermaker find(String id) {
        if (simulator.unit(id).orElse(null) instanceof Watermaker watermaker) {
            return watermaker;
        }
        throw new ControlException(404, "unknown_unit", "There is no simulated watermaker named " + id + ".");
    }

    UnitView view(Watermaker unit) {
        List<String> active = FaultSwitch.ALL.stream()
                .filter(fault -> fault.active().test(unit))
                .map(FaultSwitch::name)
                .toList();
        WatermakerState state = unit.state();
        return new UnitView(
                unit.id(),
                unit.port(),
                unit.unitId(),
                state.mode(),
                state.phase(),
                state.command(),
                state.lowPressurePump(),
                state.highPressurePump(),
                state.diverting(),
                state.flushing(),
                state.speed(),
                active,
                unit.requests(),
                unit.connections());
    }

    UnitView usePanel(Watermaker unit, JsonNode body) {
        if (body.has("action") == body.has("mode")) {
            throw ControlException.invalid("Give either action (start, stop or skip) or mode.");
        }
        if (unit.isPoweredOff()) {
            throw ControlException.conflict("The unit is powered off.");
        }
        if (body.has("action")) {
            press(unit, body.path("action").asText());
        } else if (body.path("mode").isInt()) {
            unit.showScreen(body.path("mode").intValue());
        } else {
            throw ControlException.invalid("The mode must be a whole number from 0 to 65535.");
        }
        return view(unit);
    }

    UnitView switchFault(Watermaker unit, JsonNode body) {
        String name = body.path("name").asText();
        FaultSwitch fault = FaultSwitch.named(name)
                .orElseThrow(() ->
                        ControlException.invalid("There is no fault named '" + name + "'. GET /faults lists them."));
        if (!body.path("on").isBoolean()) {
            throw ControlException.invalid("Give on as true or false.");
        }
        if (!body.path("on").booleanValue()) {
            if (fault.active().test(unit)) {
                fault.off().accept(unit);
            }
        } else if (!body.has("degree")) {
            fault.on().accept(unit);
        } else if (name.equals(FaultSwitch.nameOf(ProcessFault.FOULED_MEMBRANE))
                && body.path("degree").isNumber()) {
            unit.foul(body.path("degree").doubleValue());
        } else {
            throw ControlException.invalid("Only fouled_membrane takes a degree, which is a number from 0 to 1.");
        }
        return view(unit);
    }

    private static void press(Watermaker unit, String action) {
        PanelButton button = Stream.of(PanelButton.values())
                .filter(candidate -> FaultSwitch.nameOf(candidate).equals(action))
                .findFirst()
                .orElseThrow(
                        () -> ControlException.invalid("The action is start, stop or skip, not '" + action + "'."));
        if (!unit.press(button)) {
            throw ControlException.conflict(
                    "The panel's " + action + " button does nothing in mode " + unit.mode() + ".");
        }
    }
}
