package dev.permeate.gateway.opcua.node;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** A node's references, as the Browse service gives them. Events follow HasNotifier, from a unit up to Server. */
public final class NodeReferences {
    private final NodeId source;
    private final List<Reference> references = new ArrayList<>();

    private NodeReferences(NodeId source) {
        this.source = source;
    }

    public static List<Reference> of(FleetNode node) {
        NodeReferences all = new NodeReferences(FleetIds.nodeId(node.id()));
        all.add(node.reference(), node.parent(), false);
        typeOf(node.kind()).ifPresent(type -> all.add(NodeIds.HasTypeDefinition, type, true));
        if (node.hasEvents()) {
            all.add(NodeIds.HasNotifier, node.id().equals(FleetIds.FLEET) ? NodeIds.Server : node.parent(), false);
        }
        for (FleetNode child : node.children()) {
            all.add(child.reference(), FleetIds.nodeId(child.id()), true);
            if (child.hasEvents()) {
                all.add(NodeIds.HasNotifier, FleetIds.nodeId(child.id()), true);
            }
        }
        if (node.kind() instanceof FleetNode.UnitObject unit) {
            unit.alarms().forEach(alarm -> all.add(NodeIds.HasCondition, FleetIds.nodeId(alarm), true));
        } else if (node.kind() instanceof FleetNode.Condition condition) {
            all.add(NodeIds.HasCondition, FleetIds.nodeId(condition.unit()), false);
        }
        return all.references;
    }

    /** The references that lead to the fleet from one of the standard's own nodes. */
    public static List<Reference> toFleet(NodeId standard) {
        NodeReferences all = new NodeReferences(standard);
        if (standard.equals(NodeIds.ObjectsFolder) || standard.equals(NodeIds.Server)) {
            all.add(
                    standard.equals(NodeIds.Server) ? NodeIds.HasNotifier : NodeIds.Organizes,
                    FleetIds.nodeId(FleetIds.FLEET),
                    true);
        }
        return all.references;
    }

    private static Optional<NodeId> typeOf(FleetNode.Kind kind) {
        if (kind instanceof FleetNode.TagValue value) {
            return Optional.of(TagNodes.variableType(value.tag()));
        }
        if (kind instanceof FleetNode.Fact fact) {
            return Optional.of(fact.type());
        }
        if (kind instanceof FleetNode.Plain plain) {
            return Optional.of(plain.type());
        }
        if (kind instanceof FleetNode.Condition) {
            return Optional.of(NodeIds.AlarmConditionType);
        }
        return kind instanceof FleetNode.Method
                ? Optional.empty()
                : Optional.of(kind instanceof FleetNode.Place ? NodeIds.FolderType : NodeIds.BaseObjectType);
    }

    private void add(NodeId type, NodeId target, boolean forward) {
        references.add(new Reference(source, type, target.expanded(), forward));
    }
}
