package dev.permeate.gateway.opcua.history;

import dev.permeate.gateway.opcua.node.ValueType;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The aggregates of OPC UA Part 13 that the server offers. */
@SuppressWarnings("ImmutableEnumChecker") // A NodeId never changes.
public enum StandardAggregate {
    AVERAGE(NodeIds.AggregateFunction_Average),
    TIME_AVERAGE(NodeIds.AggregateFunction_TimeAverage),
    MINIMUM(NodeIds.AggregateFunction_Minimum),
    MAXIMUM(NodeIds.AggregateFunction_Maximum),
    COUNT(NodeIds.AggregateFunction_Count),
    START(NodeIds.AggregateFunction_Start),
    END(NodeIds.AggregateFunction_End);

    private final NodeId id;

    StandardAggregate(NodeId id) {
        this.id = id;
    }

    public NodeId id() {
        return id;
    }

    static StandardAggregate of(NodeId id, ValueType type) {
        return Stream.of(values())
                .filter(aggregate -> aggregate.id.equals(id) && aggregate.suits(type))
                .findFirst()
                .orElseThrow(() ->
                        StatusMapping.refusal(StatusCodes.Bad_AggregateNotSupported, "This tag has no such aggregate"));
    }

    /** The time average of a boolean is the share of the time that it was on. */
    private boolean suits(ValueType type) {
        return switch (this) {
            case COUNT, START, END -> true;
            case TIME_AVERAGE -> type != ValueType.STRING;
            case AVERAGE, MINIMUM, MAXIMUM -> type.isNumber();
        };
    }
}
