package dev.permeate.gateway.opcua.node;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.gateway.application.command.CommandRequest;
import dev.permeate.gateway.application.live.Until;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** A method of a unit, which sends one command. */
public record CommandMethod(String name) {
    private static final String START_UNTIL = "start_until";
    private static final String STOP_WAIT = "stop_wait";

    private static final MethodSignature TARGET = MethodSignature.of(
            targetPart("Litres", "Stop after this much water"),
            targetPart("Gallons", "Stop after this many US gallons"),
            targetPart("Seconds", "Stop after this long in production"),
            targetPart("TankLevel", "Stop once tank_level has reached this"));

    private static final MethodSignature OUTPUT = MethodSignature.of(
            new MethodSignature.Parameter("CommandId", NodeIds.String, String.class, "The id of the accepted command"));

    static List<CommandMethod> offeredBy(Unit unit) {
        Set<String> names = new LinkedHashSet<>(unit.profile().offeredCommands());
        if (unit.profile().stopsRuns()) {
            if (names.contains(Command.START)) {
                names.add(START_UNTIL);
            }
            names.add(STOP_WAIT);
        }
        if (!names.isEmpty()) {
            names.add(Command.CANCEL);
        }
        return names.stream().map(CommandMethod::new).toList();
    }

    /** The name of the command that it sends. */
    public String command() {
        return switch (name) {
            case START_UNTIL -> Command.START;
            case STOP_WAIT -> Command.STOP;
            default -> name;
        };
    }

    public CommandRequest request(Variant @Nullable [] arguments) {
        List<@Nullable Object> given = signature().read(arguments);
        if (!name.equals(START_UNTIL)) {
            return new CommandRequest(command(), name.equals(STOP_WAIT));
        }
        Double seconds = part(given.get(2));
        if (seconds != null && !(seconds > 0 && seconds < Integer.MAX_VALUE)) {
            throw RefusedException.badRequest("Seconds must be a length of time, or 0");
        }
        String duration = seconds == null ? null : Math.round(seconds * 1000) + "ms";
        return new CommandRequest(
                command(), false, new Until(part(given.get(0)), part(given.get(1)), duration, part(given.get(3))));
    }

    FleetNode node(FleetNode unit) {
        String description = switch (name) {
            case START_UNTIL -> "Start, and stop at the first target that is met";
            case STOP_WAIT -> "Stop, and if the link is down, stop this run as soon as it is back";
            default -> "";
        };
        return unit.child(NodeIds.HasComponent, FleetNode.own(name), new FleetNode.Method(unit.id(), Role.OPERATE))
                .withId(unit.id() + "/" + FleetIds.COMMANDS + name)
                .labelled(name, description)
                .with(self -> Stream.concat(
                                signature().describe(self, "InputArguments").stream(),
                                OUTPUT.describe(self, "OutputArguments").stream())
                        .toList());
    }

    private MethodSignature signature() {
        return name.equals(START_UNTIL) ? TARGET : MethodSignature.NONE;
    }

    private static MethodSignature.Parameter targetPart(String name, String description) {
        return new MethodSignature.Parameter(name, NodeIds.Double, Double.class, description + "; 0 to leave it out");
    }

    private static @Nullable Double part(@Nullable Object value) {
        return value instanceof Double number && number != 0 ? number : null;
    }
}
