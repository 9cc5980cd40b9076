package dev.permeate.gateway.opcua.node;

import dev.permeate.gateway.application.live.UnitReading;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.EnumValueType;

/** A tag's variable, with the type and the properties that OPC UA Part 8 gives such a value. */
final class TagNodes {
    private TagNodes() {}

    static FleetNode of(TagDescription tag, UnitReading reading) {
        String unit = reading.unit().id();
        return FleetNode.of(
                        unit + "/" + tag.name(),
                        FleetIds.nodeId(unit),
                        NodeIds.HasComponent,
                        FleetNode.own(tag.name()),
                        new FleetNode.TagValue(tag, reading))
                .labelled(tag.label(), tag.description())
                .with(self -> properties(self, tag, reading));
    }

    static NodeId variableType(TagDescription tag) {
        if (!tag.states().isEmpty() && tag.type() != ValueType.STRING) {
            return tag.type() == ValueType.BOOLEAN ? NodeIds.TwoStateDiscreteType : NodeIds.MultiStateValueDiscreteType;
        }
        if (!tag.type().isNumber()) {
            return NodeIds.DataItemType;
        }
        return tag.range() == null ? NodeIds.BaseAnalogType : NodeIds.AnalogItemType;
    }

    private static List<FleetNode> properties(FleetNode variable, TagDescription tag, UnitReading reading) {
        List<FleetNode> properties = new ArrayList<>();
        NodeId type = variableType(tag);
        if (type.equals(NodeIds.TwoStateDiscreteType)) {
            properties.add(variable.property("FalseState", NodeIds.LocalizedText, stateName(tag, 0)));
            properties.add(variable.property("TrueState", NodeIds.LocalizedText, stateName(tag, 1)));
        } else if (type.equals(NodeIds.MultiStateValueDiscreteType)) {
            EnumValueType[] states = tag.states().keySet().stream()
                    .map(state -> new EnumValueType(state, stateName(tag, state), LocalizedText.NULL_VALUE))
                    .toArray(EnumValueType[]::new);
            DataValue now = tag.valueIn(reading);
            Object text = now.value().value() instanceof Number state ? stateName(tag, state.longValue()) : null;
            properties.add(variable.property("EnumValues", NodeIds.EnumValueType, states));
            properties.add(variable.liveProperty(
                    "ValueAsText",
                    NodeIds.LocalizedText,
                    new DataValue(Variant.of(text), now.statusCode(), now.sourceTime(), null)));
        }
        if (tag.range() != null) {
            properties.add(variable.property("EURange", NodeIds.Range, tag.range()));
        }
        if (!tag.measure().isEmpty()) {
            properties.add(
                    variable.property("EngineeringUnits", NodeIds.EUInformation, EngineeringUnits.of(tag.measure())));
        }
        return properties;
    }

    private static LocalizedText stateName(TagDescription tag, long state) {
        return LocalizedText.english(tag.states().getOrDefault(state, String.valueOf(state)));
    }
}
