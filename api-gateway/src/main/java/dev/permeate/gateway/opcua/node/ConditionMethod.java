package dev.permeate.gateway.opcua.node;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.gateway.application.alarm.Alarms;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/** The methods of OPC UA Part 9 that an alarm has. */
public enum ConditionMethod {
    ACKNOWLEDGE("Acknowledge", AlarmAction.Kind.ACKNOWLEDGE),
    CONFIRM("Confirm", AlarmAction.Kind.CONFIRM),
    ADD_COMMENT("AddComment", AlarmAction.Kind.COMMENT),
    ENABLE("Enable", AlarmAction.Kind.ENABLE),
    DISABLE("Disable", AlarmAction.Kind.DISABLE),
    ONE_SHOT_SHELVE("OneShotShelve", AlarmAction.Kind.SHELVE),
    TIMED_SHELVE("TimedShelve", AlarmAction.Kind.SHELVE),
    UNSHELVE("Unshelve", AlarmAction.Kind.UNSHELVE);

    /** The object within a condition that has the shelving methods. */
    public static final String SHELVING = "ShelvingState";

    private static final Map<NodeId, ConditionMethod> OF_TYPES = Map.ofEntries(
            Map.entry(NodeIds.AcknowledgeableConditionType_Acknowledge, ACKNOWLEDGE),
            Map.entry(NodeIds.AcknowledgeableConditionType_Confirm, CONFIRM),
            Map.entry(NodeIds.ConditionType_AddComment, ADD_COMMENT),
            Map.entry(NodeIds.ConditionType_Enable, ENABLE),
            Map.entry(NodeIds.ConditionType_Disable, DISABLE),
            Map.entry(NodeIds.ShelvedStateMachineType_OneShotShelve, ONE_SHOT_SHELVE),
            Map.entry(NodeIds.ShelvedStateMachineType_TimedShelve, TIMED_SHELVE),
            Map.entry(NodeIds.ShelvedStateMachineType_Unshelve, UNSHELVE),
            Map.entry(NodeIds.AlarmConditionType_ShelvingState_OneShotShelve, ONE_SHOT_SHELVE),
            Map.entry(NodeIds.AlarmConditionType_ShelvingState_TimedShelve, TIMED_SHELVE),
            Map.entry(NodeIds.AlarmConditionType_ShelvingState_Unshelve, UNSHELVE));

    private static final MethodSignature OF_AN_EVENT = MethodSignature.of(
            new MethodSignature.Parameter(
                    "EventId", NodeIds.ByteString, ByteString.class, "The event that the operator saw"),
            new MethodSignature.Parameter("Comment", NodeIds.LocalizedText, LocalizedText.class, "For the journal"));

    private static final MethodSignature FOR_A_TIME = MethodSignature.of(
            new MethodSignature.Parameter("ShelvingTime", NodeIds.Duration, Double.class, "In milliseconds"));

    private final String browseName;
    private final AlarmAction.Kind action;

    ConditionMethod(String browseName, AlarmAction.Kind action) {
        this.browseName = browseName;
        this.action = action;
    }

    /** By its id in the type, or in that condition. */
    public static Optional<ConditionMethod> find(String condition, NodeId method) {
        return Optional.ofNullable(OF_TYPES.get(method))
                .or(() -> Stream.of(values())
                        .filter(known -> method.equals(FleetIds.nodeId(
                                condition + "/" + (known.shelves() ? SHELVING + "/" : "") + known.browseName)))
                        .findFirst());
    }

    public AlarmAction.Kind action() {
        return action;
    }

    public Alarms.Details details(Variant @Nullable [] arguments) {
        List<@Nullable Object> given = signature().read(arguments);
        if (this == TIMED_SHELVE) {
            if (!(given.get(0) instanceof Double millis && millis >= 1 && millis < Integer.MAX_VALUE * 1000.0)) {
                throw StatusMapping.refusal(StatusCodes.Bad_ShelvingTimeOutOfRange, "The time must be 1 ms or more");
            }
            return new Alarms.Details(null, null, Duration.ofMillis(millis.longValue()));
        }
        if (given.isEmpty()) {
            return new Alarms.Details(null, null, null);
        }
        String event =
                given.get(0) instanceof ByteString id ? new String(id.bytesOrEmpty(), StandardCharsets.UTF_8) : "";
        if (event.isBlank()) {
            throw StatusMapping.refusal(StatusCodes.Bad_EventIdUnknown, "Give the EventId of the event that you saw");
        }
        String comment = given.get(1) instanceof LocalizedText text ? text.getText() : null;
        return new Alarms.Details(comment == null || comment.isBlank() ? null : comment, event, null);
    }

    boolean shelves() {
        return action == AlarmAction.Kind.SHELVE || action == AlarmAction.Kind.UNSHELVE;
    }

    FleetNode node(FleetNode parent, String unit) {
        Role role = this == ENABLE || this == DISABLE ? Role.CONFIGURE : Role.ALARMS;
        return parent.child(NodeIds.HasComponent, FleetNode.standard(browseName), new FleetNode.Method(unit, role))
                .with(self -> signature().describe(self, "InputArguments"));
    }

    private MethodSignature signature() {
        return switch (this) {
            case ACKNOWLEDGE, CONFIRM, ADD_COMMENT -> OF_AN_EVENT;
            case TIMED_SHELVE -> FOR_A_TIME;
            default -> MethodSignature.NONE;
        };
    }
}
