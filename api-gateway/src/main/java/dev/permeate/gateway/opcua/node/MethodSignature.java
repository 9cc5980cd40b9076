package dev.permeate.gateway.opcua.node;

import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.jspecify.annotations.Nullable;

/** A method's input arguments, all of them single values. */
public record MethodSignature(List<Parameter> parameters) {
    static final MethodSignature NONE = new MethodSignature(List.of());

    record Parameter(String name, NodeId dataType, Class<?> javaType, String description) {
        Argument argument() {
            return new Argument(name, dataType, ValueRanks.Scalar, null, LocalizedText.english(description));
        }
    }

    static MethodSignature of(Parameter... parameters) {
        return new MethodSignature(List.of(parameters));
    }

    /** Of ConditionRefresh, or of ConditionRefresh2, which is for one item. */
    public static MethodSignature ofRefresh(boolean oneItem) {
        Parameter subscription = new Parameter("SubscriptionId", NodeIds.IntegerId, UInteger.class, "");
        return oneItem
                ? of(subscription, new Parameter("MonitoredItemId", NodeIds.IntegerId, UInteger.class, ""))
                : of(subscription);
    }

    /** The values, if they fit. Any of them may be null. */
    public List<@Nullable Object> read(Variant @Nullable [] given) {
        Variant[] arguments = given == null ? new Variant[0] : given;
        if (arguments.length != parameters.size()) {
            throw StatusMapping.refusal(
                    arguments.length < parameters.size()
                            ? StatusCodes.Bad_ArgumentsMissing
                            : StatusCodes.Bad_TooManyArguments,
                    "The method takes " + parameters.size() + " arguments, not " + arguments.length);
        }
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            Object value = arguments[i].value();
            Parameter parameter = parameters.get(i);
            if (value != null && !parameter.javaType().isInstance(value)) {
                throw RefusedException.badRequest("The argument " + parameter.name() + " must be a "
                        + parameter.javaType().getSimpleName());
            }
            values.add(value);
        }
        return values;
    }

    /** The property that lists them, if there are any. */
    List<FleetNode> describe(FleetNode method, String property) {
        Argument[] arguments = parameters.stream().map(Parameter::argument).toArray(Argument[]::new);
        return parameters.isEmpty() ? List.of() : List.of(method.property(property, NodeIds.Argument, arguments));
    }
}
