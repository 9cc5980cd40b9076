package dev.permeate.gateway.opcua.item;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.gateway.opcua.node.ConditionNodes;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.node.FleetNode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.nodes.ObjectTypeNode;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNodeContext;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.util.NonceUtil;
import org.jspecify.annotations.Nullable;

/**
 * An event in the form that Milo's filters work on. Milo's own events are trees of some hundred nodes in the address
 * space. This one answers the same two questions, its type and a field by name, and is in no address space.
 */
public final class FilteredEvent extends BaseEventTypeNode {
    private final NodeId type;
    private final Fields fields;

    private record Field(DataValue value, Supplier<Map<QualifiedName, Field>> inner) {
        static Field of(FleetNode node) {
            return new Field(node.value().orElseGet(() -> new DataValue(Variant.NULL_VALUE)), () -> within(node));
        }

        static Map<QualifiedName, Field> within(FleetNode node) {
            return node.children().stream().collect(Collectors.toMap(FleetNode::name, Field::of));
        }
    }

    /** Each is made when a filter first asks for it. */
    private static final class Fields {
        private final UaNodeContext context;
        private final Supplier<Map<QualifiedName, Field>> source;
        private final Map<QualifiedName, Optional<UaNode>> made = new HashMap<>();
        private @Nullable Map<QualifiedName, Field> all;

        Fields(UaNodeContext context, Supplier<Map<QualifiedName, Field>> source) {
            this.context = context;
            this.source = source;
        }

        Optional<UaNode> find(QualifiedName name) {
            if (all == null) {
                all = source.get();
            }
            Optional<Field> field = Optional.ofNullable(all.get(name));
            return made.computeIfAbsent(name, absent -> field.map(found -> new FieldNode(context, name, found)));
        }
    }

    private static final class FieldNode extends UaVariableNode {
        private final Fields fields;

        FieldNode(UaNodeContext context, QualifiedName name, Field field) {
            super(
                    context,
                    NodeId.NULL_VALUE,
                    name,
                    LocalizedText.english(name.getName()),
                    LocalizedText.NULL_VALUE,
                    uint(0),
                    uint(0));
            setValue(field.value());
            fields = new Fields(context, field.inner());
        }

        @Override
        public Optional<UaNode> findNode(QualifiedName name, Predicate<UaNode> nodes, Predicate<Reference> references) {
            return fields.find(name);
        }
    }

    private FilteredEvent(UaNodeContext context, NodeId id, NodeId type, Supplier<Map<QualifiedName, Field>> fields) {
        super(
                context,
                id,
                QualifiedName.NULL_VALUE,
                LocalizedText.NULL_VALUE,
                LocalizedText.NULL_VALUE,
                uint(0),
                uint(0),
                null,
                null,
                null);
        this.type = type;
        this.fields = new Fields(context, fields);
    }

    /** Its node id is the condition's, which is what a filter gets as the ConditionId. */
    public static FilteredEvent of(OpcUaServer server, Unit unit, AlarmState alarm) {
        FleetNode condition = ConditionNodes.of(unit, alarm);
        return new FilteredEvent(
                context(server),
                FleetIds.nodeId(condition.id()),
                NodeIds.AlarmConditionType,
                () -> Field.within(condition));
    }

    static FilteredEvent marker(OpcUaServer server, NodeId type, String message) {
        DateTime now = DateTime.now();
        Map<QualifiedName, Field> fields = new HashMap<>();
        Map.<String, Object>of(
                        "EventId",
                        NonceUtil.generateNonce(16),
                        "EventType",
                        type,
                        "SourceNode",
                        NodeIds.Server,
                        "SourceName",
                        "Server",
                        "Time",
                        now,
                        "ReceiveTime",
                        now,
                        "Message",
                        LocalizedText.english(message),
                        "Severity",
                        ushort(1))
                .forEach((name, value) ->
                        fields.put(new QualifiedName(0, name), new Field(new DataValue(Variant.of(value)), Map::of)));
        return new FilteredEvent(context(server), NodeId.NULL_VALUE, type, () -> fields);
    }

    @Override
    public Optional<UaNode> findNode(QualifiedName name, Predicate<UaNode> nodes, Predicate<Reference> references) {
        return fields.find(name);
    }

    @Override
    public ObjectTypeNode getTypeDefinitionNode() {
        return (ObjectTypeNode) getNodeContext()
                .getServer()
                .getAddressSpaceManager()
                .getManagedNode(type)
                .orElseThrow();
    }

    private static UaNodeContext context(OpcUaServer server) {
        return server.getOpcUaNamespace().getNodeContext();
    }
}
