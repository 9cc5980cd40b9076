package dev.permeate.gateway.opcua.node;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.live.UnitReading;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.jspecify.annotations.Nullable;

/**
 * One node as it is just now.
 *
 * @param reference the kind that leads to it from its parent
 * @param below makes its children
 */
public record FleetNode(
        String id,
        NodeId parent,
        NodeId reference,
        QualifiedName name,
        String label,
        String description,
        Kind kind,
        Function<FleetNode, List<FleetNode>> below) {

    /** What a node is, with what only such nodes have. */
    public sealed interface Kind {}

    /** An object that has no events. */
    record Plain(NodeId type) implements Kind {}

    /** The fleet, a site, or a level of a path. */
    record Place() implements Kind {}

    /** @param alarms the ids of its conditions */
    record UnitObject(List<String> alarms) implements Kind {}

    record Condition(String unit) implements Kind {}

    /** A variable that is no tag, and so can only be read. */
    record Fact(NodeId type, NodeId dataType, DataValue value) implements Kind {}

    record TagValue(TagDescription tag, UnitReading reading) implements Kind {}

    record Method(String unit, Role role) implements Kind {}

    static FleetNode of(String id, NodeId parent, NodeId reference, QualifiedName name, Kind kind) {
        return new FleetNode(id, parent, reference, name, String.valueOf(name.getName()), "", kind, node -> List.of());
    }

    /** A browse name of our own. */
    static QualifiedName own(String name) {
        return new QualifiedName(FleetIds.NAMESPACE, name);
    }

    /** A browse name that OPC UA defines. */
    static QualifiedName standard(String name) {
        return new QualifiedName(0, name);
    }

    public List<FleetNode> children() {
        return below.apply(this);
    }

    public boolean hasEvents() {
        return kind instanceof Place || kind instanceof UnitObject;
    }

    /** Empty unless it is a tag's variable. */
    public Optional<TagDescription> tag() {
        return kind instanceof TagValue value ? Optional.of(value.tag()) : Optional.empty();
    }

    /** Empty unless it is a variable. */
    public Optional<DataValue> value() {
        if (kind instanceof TagValue value) {
            return Optional.of(value.tag().valueIn(value.reading()));
        }
        return kind instanceof Fact fact ? Optional.of(fact.value()) : Optional.empty();
    }

    /** This node, or one of its descendants. */
    Optional<FleetNode> find(String wanted) {
        if (wanted.equals(id)) {
            return Optional.of(this);
        }
        return wanted.startsWith(stem())
                ? children().stream()
                        .flatMap(child -> child.find(wanted).stream())
                        .findFirst()
                : Optional.empty();
    }

    FleetNode child(NodeId childReference, QualifiedName childName, Kind childKind) {
        return of(stem() + childName.getName(), FleetIds.nodeId(id), childReference, childName, childKind);
    }

    FleetNode property(QualifiedName childName, NodeId dataType, @Nullable Object value) {
        return child(
                NodeIds.HasProperty,
                childName,
                new Fact(
                        NodeIds.PropertyType, dataType, new DataValue(Variant.of(value), StatusCode.GOOD, null, null)));
    }

    FleetNode property(String standardName, NodeId dataType, @Nullable Object value) {
        return property(standard(standardName), dataType, value);
    }

    /** A property that has a status and a time of its own. */
    FleetNode liveProperty(String standardName, NodeId dataType, DataValue value) {
        return child(NodeIds.HasProperty, standard(standardName), new Fact(NodeIds.PropertyType, dataType, value));
    }

    FleetNode withId(String other) {
        return new FleetNode(other, parent, reference, name, label, description, kind, below);
    }

    FleetNode labelled(String newLabel, String newDescription) {
        return new FleetNode(id, parent, reference, name, newLabel, newDescription, kind, below);
    }

    FleetNode with(Function<FleetNode, List<FleetNode>> children) {
        return new FleetNode(id, parent, reference, name, label, description, kind, children);
    }

    private String stem() {
        return id.endsWith("/") ? id : id + "/";
    }
}
