package dev.permeate.gateway.opcua.node;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** An alarm as an instance of AlarmConditionType. Its variables are also the fields of its events. */
public final class ConditionNodes {
    private final FleetNode condition;
    private final AlarmState alarm;
    private final @Nullable DateTime changed;

    private ConditionNodes(FleetNode condition, AlarmState alarm) {
        this.condition = condition;
        this.alarm = alarm;
        this.changed = time(alarm.changed());
    }

    /** The condition as it was at one event. */
    public static FleetNode of(Unit unit, AlarmState alarm) {
        return of(unit.id() + "/alarms", unit, alarm);
    }

    static FleetNode of(String folder, Unit unit, AlarmState alarm) {
        return FleetNode.of(
                        id(alarm),
                        FleetIds.nodeId(folder),
                        NodeIds.HasComponent,
                        FleetNode.own(alarm.id()),
                        new FleetNode.Condition(unit.id()))
                .labelled(alarm.id(), alarm.advice())
                .with(self -> new ConditionNodes(self, alarm).children(unit));
    }

    static String id(AlarmState alarm) {
        return alarm.unit() + "/" + FleetIds.ALARMS + alarm.id();
    }

    private List<FleetNode> children(Unit unit) {
        String eventId = alarm.eventId();
        List<FleetNode> children = new ArrayList<>(List.of(
                field(
                        condition,
                        "EventId",
                        NodeIds.ByteString,
                        eventId == null ? null : ByteString.of(eventId.getBytes(StandardCharsets.UTF_8))),
                field(condition, "EventType", NodeIds.NodeId, NodeIds.AlarmConditionType),
                field(condition, "SourceNode", NodeIds.NodeId, FleetIds.nodeId(alarm.unit())),
                field(condition, "SourceName", NodeIds.String, alarm.unit()),
                field(condition, "Time", NodeIds.UtcTime, changed),
                field(condition, "ReceiveTime", NodeIds.UtcTime, changed),
                field(condition, "Message", NodeIds.LocalizedText, LocalizedText.english(alarm.message())),
                field(condition, "Severity", NodeIds.UInt16, ushort(alarm.severity())),
                field(condition, "ConditionClassId", NodeIds.NodeId, NodeIds.ProcessConditionClassType),
                field(
                        condition,
                        "ConditionClassName",
                        NodeIds.LocalizedText,
                        LocalizedText.english("ProcessConditionClassType")),
                field(condition, "ConditionName", NodeIds.String, alarm.id()),
                field(condition, "BranchId", NodeIds.NodeId, NodeId.NULL_VALUE),
                field(condition, "Retain", NodeIds.Boolean, alarm.retain()),
                field(condition, "ClientUserId", NodeIds.String, Objects.requireNonNullElse(alarm.user(), "")),
                field(condition, "InputNode", NodeIds.NodeId, NodeId.NULL_VALUE),
                field(
                        condition,
                        "SuppressedOrShelved",
                        NodeIds.Boolean,
                        alarm.suppressed() || alarm.shelving() != AlarmState.Shelving.UNSHELVED),
                twoState("EnabledState", alarm.enabled(), "Enabled", "Disabled", null),
                twoState(
                        "ActiveState",
                        alarm.active(),
                        "Active",
                        "Inactive",
                        alarm.active() ? time(alarm.activeSince()) : null),
                twoState("AckedState", alarm.acked(), "Acknowledged", "Unacknowledged", null),
                twoState("ConfirmedState", alarm.confirmed(), "Confirmed", "Unconfirmed", null),
                twoState("SuppressedState", alarm.suppressed(), "Suppressed", "Unsuppressed", null),
                dated("Quality", NodeIds.StatusCode, StatusMapping.of(alarm.quality()), changed),
                dated("LastSeverity", NodeIds.UInt16, ushort(0), changed),
                dated(
                        "Comment",
                        NodeIds.LocalizedText,
                        LocalizedText.english(Objects.requireNonNullElse(alarm.comment(), "")),
                        time(alarm.commentAt())),
                shelving()));
        unit.profile().alarms().stream()
                .filter(rule -> rule.id().equals(alarm.id()))
                .forEach(rule -> children.add(field(condition, "MaxTimeShelved", NodeIds.Duration, (double)
                        rule.maxShelve().toMillis())));
        children.addAll(methods(condition, false));
        return children;
    }

    private FleetNode shelving() {
        NodeId state = switch (alarm.shelving()) {
            case UNSHELVED -> NodeIds.ShelvedStateMachineType_Unshelved;
            case ONE_SHOT -> NodeIds.ShelvedStateMachineType_OneShotShelved;
            case TIMED -> NodeIds.ShelvedStateMachineType_TimedShelved;
        };
        String name = switch (alarm.shelving()) {
            case UNSHELVED -> "Unshelved";
            case ONE_SHOT -> "One Shot Shelved";
            case TIMED -> "Timed Shelved";
        };
        Instant until = alarm.shelvedUntil();
        double left = until == null
                ? 0
                : Math.max(0, Duration.between(Instant.now(), until).toMillis());
        return condition
                .child(
                        NodeIds.HasComponent,
                        FleetNode.standard(ConditionMethod.SHELVING),
                        new FleetNode.Plain(NodeIds.ShelvedStateMachineType))
                .with(machine -> {
                    List<FleetNode> children = new ArrayList<>(methods(machine, true));
                    children.add(variable(
                                    machine,
                                    "CurrentState",
                                    NodeIds.FiniteStateVariableType,
                                    NodeIds.LocalizedText,
                                    LocalizedText.english(name))
                            .with(self -> List.of(field(self, "Id", NodeIds.NodeId, state))));
                    children.add(field(machine, "UnshelveTime", NodeIds.Duration, left));
                    return children;
                });
    }

    private List<FleetNode> methods(FleetNode parent, boolean shelving) {
        return Stream.of(ConditionMethod.values())
                .filter(method -> method.shelves() == shelving)
                .map(method -> method.node(parent, alarm.unit()))
                .toList();
    }

    private FleetNode twoState(String name, boolean state, String ifTrue, String ifFalse, @Nullable DateTime since) {
        return variable(
                        condition,
                        name,
                        NodeIds.TwoStateVariableType,
                        NodeIds.LocalizedText,
                        LocalizedText.english(state ? ifTrue : ifFalse))
                .with(self -> List.of(
                        field(self, "Id", NodeIds.Boolean, state),
                        field(self, "TransitionTime", NodeIds.UtcTime, since)));
    }

    private FleetNode dated(String name, NodeId dataType, Object value, @Nullable DateTime time) {
        return variable(condition, name, NodeIds.ConditionVariableType, dataType, value)
                .with(self -> List.of(field(self, "SourceTimestamp", NodeIds.UtcTime, time)));
    }

    private FleetNode variable(FleetNode parent, String name, NodeId type, NodeId dataType, Object value) {
        return parent.child(
                NodeIds.HasComponent, FleetNode.standard(name), new FleetNode.Fact(type, dataType, value(value)));
    }

    private FleetNode field(FleetNode parent, String name, NodeId dataType, @Nullable Object value) {
        return parent.liveProperty(name, dataType, value(value));
    }

    private DataValue value(@Nullable Object value) {
        return new DataValue(Variant.of(value), StatusCode.GOOD, changed, null);
    }

    private static @Nullable DateTime time(@Nullable Instant time) {
        return time == null ? null : new DateTime(time);
    }
}
