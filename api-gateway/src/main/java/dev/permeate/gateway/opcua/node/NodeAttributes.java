package dev.permeate.gateway.opcua.node;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.contracts.access.Role;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.sdk.core.ValueRank;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.core.WriteMask;
import org.eclipse.milo.opcua.sdk.core.typetree.DataType;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.util.annotations.Description;
import org.jspecify.annotations.Nullable;

/** A node's attributes, as the Read service gives them to one caller. */
public final class NodeAttributes {
    private static final int CURRENT_READ = 1;
    private static final int CURRENT_WRITE = 2;
    private static final int HISTORY_READ = 4;
    private static final int SUBSCRIBE_TO_EVENTS = 1;

    private NodeAttributes() {}

    /** A node that is unknown or forbidden has a Bad status for every attribute. The server's time is left out. */
    public static DataValue read(FleetTree tree, Caller caller, ReadValueId wanted) {
        try {
            FleetNode node = tree.find(FleetIds.text(wanted.getNodeId()).orElseThrow(FleetTree::unknownNode));
            DataValue whole = AttributeId.from(wanted.getAttributeId())
                    .flatMap(attribute -> read(node, caller, attribute))
                    .orElseGet(() -> new DataValue(StatusCodes.Bad_AttributeIdInvalid));
            String range = wanted.getIndexRange();
            if (range == null || range.isEmpty() || whole.statusCode().isBad()) {
                return whole;
            }
            Object part = NumericRange.readFromValueAtRange(whole.value(), NumericRange.parse(range));
            return new DataValue(Variant.of(part), whole.statusCode(), whole.sourceTime(), null);
        } catch (RefusedException e) {
            return new DataValue(StatusMapping.of(e.refusal()));
        } catch (UaException e) {
            return new DataValue(e.getStatusCode());
        }
    }

    private static Optional<DataValue> read(FleetNode node, Caller caller, AttributeId attribute) {
        if (attribute == AttributeId.Value) {
            return node.value();
        }
        if (attribute == AttributeId.ArrayDimensions && nodeClass(node) == NodeClass.Variable) {
            return Optional.of(good(isArray(node) ? new UInteger[] {uint(0)} : null));
        }
        Object value = switch (attribute) {
            case NodeId -> FleetIds.nodeId(node.id());
            case NodeClass -> nodeClass(node);
            case BrowseName -> node.name();
            case DisplayName -> LocalizedText.english(node.label());
            case Description -> LocalizedText.english(node.description());
            case WriteMask, UserWriteMask -> uint(0);
            default -> ofItsClass(node, caller, attribute);
        };
        return Optional.ofNullable(value).map(NodeAttributes::good);
    }

    private static @Nullable Object ofItsClass(FleetNode node, Caller caller, AttributeId attribute) {
        if (node.kind() instanceof FleetNode.Method method) {
            return switch (attribute) {
                case Executable -> true;
                case UserExecutable -> caller.has(method.role(), method.unit());
                default -> null;
            };
        }
        if (node.kind() instanceof FleetNode.TagValue value) {
            return ofTag(value.tag(), value.reading().unit(), caller, attribute);
        }
        if (node.kind() instanceof FleetNode.Fact fact) {
            return switch (attribute) {
                case DataType -> fact.dataType();
                case ValueRank -> isArray(node) ? ValueRanks.OneDimension : ValueRanks.Scalar;
                case AccessLevel, UserAccessLevel -> ubyte(CURRENT_READ);
                case MinimumSamplingInterval -> 0.0;
                case Historizing -> false;
                default -> null;
            };
        }
        return attribute == AttributeId.EventNotifier
                ? ubyte(node.hasEvents() ? SUBSCRIBE_TO_EVENTS | HISTORY_READ : 0)
                : null;
    }

    private static @Nullable Object ofTag(TagDescription tag, Unit unit, Caller caller, AttributeId attribute) {
        int reading = tag.scanned() ? CURRENT_READ | HISTORY_READ : 0;
        Role writer = tag.writer();
        return switch (attribute) {
            case DataType -> tag.type().id();
            case ValueRank -> ValueRanks.Scalar;
            case AccessLevel -> ubyte(reading | (writer != null ? CURRENT_WRITE : 0));
            case UserAccessLevel ->
                ubyte(reading | (writer != null && caller.has(writer, unit.id()) ? CURRENT_WRITE : 0));
            case MinimumSamplingInterval -> (double) unit.scan().toMillis();
            case Historizing -> tag.scanned();
            default -> null;
        };
    }

    private static NodeClass nodeClass(FleetNode node) {
        if (node.kind() instanceof FleetNode.Method) {
            return NodeClass.Method;
        }
        return node.kind() instanceof FleetNode.Fact || node.kind() instanceof FleetNode.TagValue
                ? NodeClass.Variable
                : NodeClass.Object;
    }

    private static boolean isArray(FleetNode node) {
        return node.kind() instanceof FleetNode.Fact fact
                && fact.value().value().value() instanceof Object[];
    }

    private static DataValue good(@Nullable Object value) {
        return new DataValue(Variant.of(value), StatusCode.GOOD, null, null);
    }
}
