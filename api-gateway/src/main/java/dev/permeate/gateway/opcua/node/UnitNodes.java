package dev.permeate.gateway.opcua.node;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Operation;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.UnitReading;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** A unit's object, and what is beneath it. */
final class UnitNodes {
    private UnitNodes() {}

    static FleetNode of(LiveUnit live) {
        UnitReading reading = live.reading();
        Unit unit = reading.unit();
        List<AlarmState> alarms = live.alarms();
        FleetNode.Kind kind =
                new FleetNode.UnitObject(alarms.stream().map(ConditionNodes::id).toList());
        return FleetNode.of(
                        unit.id(),
                        FleetIds.nodeId(FleetIds.placeOf(unit)),
                        NodeIds.Organizes,
                        FleetNode.own(unit.id()),
                        kind)
                .labelled(unit.name(), "")
                .with(self -> {
                    List<FleetNode> children = new ArrayList<>();
                    TagDescriptions.all(unit).forEach(tag -> children.add(TagNodes.of(tag, reading)));
                    CommandMethod.offeredBy(unit).forEach(command -> children.add(command.node(self)));
                    children.add(folder(self, unit, "alarms")
                            .labelled("Alarms", "")
                            .with(folder -> alarms.stream()
                                    .map(alarm -> ConditionNodes.of(folder.id(), unit, alarm))
                                    .toList()));
                    children.add(folder(self, unit, "Operation").with(folder -> operation(folder, live)));
                    if (!unit.nameplate().isEmpty()) {
                        children.add(folder(self, unit, "Identification").with(folder -> nameplate(folder, unit)));
                    }
                    return children;
                });
    }

    /** Most ids are a tag's, and those are found without making the unit's other nodes. */
    static Optional<FleetNode> find(LiveUnit live, String id) {
        UnitReading reading = live.reading();
        return TagDescriptions.find(reading.unit(), FleetIds.unitOf(FleetIds.withinUnit(id)))
                .flatMap(tag -> TagNodes.of(tag, reading).find(id))
                .or(() -> of(live).find(id));
    }

    /** If a tag has the folder's name, the tag keeps the id, and the folder's ends in a slash. */
    private static FleetNode folder(FleetNode parent, Unit unit, String name) {
        FleetNode folder =
                parent.child(NodeIds.HasComponent, FleetNode.own(name), new FleetNode.Plain(NodeIds.FolderType));
        return TagDescriptions.find(unit, name).isPresent() ? folder.withId(folder.id() + "/") : folder;
    }

    private static List<FleetNode> nameplate(FleetNode folder, Unit unit) {
        return unit.nameplate().entrySet().stream()
                .map(field -> field.getKey().equals(Unit.YEAR)
                        ? folder.property(
                                FleetNode.own("YearOfConstruction"),
                                NodeIds.UInt16,
                                ushort(Integer.parseInt(field.getValue())))
                        : folder.property(FleetNode.own(pascalCase(field.getKey())), NodeIds.String, field.getValue()))
                .toList();
    }

    /** A method only says that a command was accepted, so a client needs these to learn how it went. */
    private static List<FleetNode> operation(FleetNode folder, LiveUnit live) {
        Optional<Operation> operation = Optional.ofNullable(live.operation());
        Optional<CommandState> last =
                operation.flatMap(known -> known.commands().stream().reduce((older, newer) -> newer));
        return List.of(
                text(folder, "Link", Optional.of(live.reading().link().text())),
                text(
                        folder,
                        "ServiceState",
                        operation.map(
                                known -> known.automationOrNone().serviceState().text())),
                text(folder, "CommandId", last.map(CommandState::id)),
                text(folder, "CommandName", last.map(CommandState::name)),
                text(
                        folder,
                        "CommandStatus",
                        last.map(command -> command.status().text())),
                text(folder, "CommandReason", last.map(command -> Objects.requireNonNullElse(command.reason(), ""))));
    }

    private static FleetNode text(FleetNode folder, String name, Optional<String> text) {
        DataValue value = text.map(known -> new DataValue(Variant.of(known), StatusCode.GOOD, null, null))
                .orElseGet(() -> new DataValue(StatusCodes.Bad_NoData));
        return folder.child(
                NodeIds.HasComponent,
                FleetNode.own(name),
                new FleetNode.Fact(NodeIds.BaseDataVariableType, NodeIds.String, value));
    }

    private static String pascalCase(String snakeCase) {
        return Stream.of(snakeCase.split("_", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(Collectors.joining());
    }
}
