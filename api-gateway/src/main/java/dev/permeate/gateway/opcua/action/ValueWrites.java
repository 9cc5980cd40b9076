package dev.permeate.gateway.opcua.action;

import dev.permeate.contracts.profile.Tag;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.command.TagWrites;
import dev.permeate.gateway.application.input.Inputs;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.node.ValueType;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.OpcUaRequest;
import dev.permeate.gateway.opcua.session.OperationResult;
import dev.permeate.gateway.opcua.session.StatusMapping;
import io.smallrye.mutiny.Uni;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** The Write service. Only the values of tags and inputs can be written, and none of the server's own nodes. */
public final class ValueWrites {
    private final TagWrites tags;
    private final Inputs inputs;
    private final Clock clock;

    public ValueWrites(TagWrites tags, Inputs inputs, Clock clock) {
        this.tags = tags;
        this.inputs = inputs;
        this.clock = clock;
    }

    /** The writes are made one after another, in their order. Their deadlines all run from when the request was sent. */
    public WriteResponse write(WriteRequest request) throws UaException {
        List<OperationResult<Object>> results = new ArrayList<>();
        for (WriteValue write : OpcUaLimits.operations(request.getNodesToWrite(), OpcUaLimits.ACTIONS_PER_REQUEST)) {
            results.add(OperationResult.<Object>begin(() -> write(OpcUaRequest.current(), write))
                    .join());
        }
        return new WriteResponse(
                AbstractServiceSet.createResponseHeader(request),
                results.stream().map(OperationResult::status).toArray(StatusCode[]::new),
                OperationResult.diagnostics(request.getRequestHeader(), results));
    }

    private Uni<?> write(OpcUaRequest request, WriteValue write) {
        String id = FleetIds.text(write.getNodeId()).orElse("");
        String unit = FleetIds.unitOf(id);
        String name = FleetIds.withinUnit(id);
        if (unit.isEmpty()
                || name.isEmpty()
                || name.contains("/")
                || !AttributeId.Value.isEqual(write.getAttributeId())) {
            throw new Refusal.Invalid("read_only", "Only the value of a tag can be written").exception();
        }
        Caller caller = request.caller();
        if (inputs.takes(caller, unit, name)) {
            return inputs.send(
                    caller,
                    unit,
                    name,
                    Uni.createFrom()
                            .item(() -> new Inputs.NewInputValue((Double) ValueType.DOUBLE.decode(valueOf(write)))));
        }
        Function<Tag, TagWrites.NewValue> value =
                tag -> new TagWrites.NewValue(ValueType.of(tag).decode(valueOf(write)), false);
        return tags.write(
                caller, request.sentAt(clock), unit, name, Uni.createFrom().item(value));
    }

    /** Times are passed over, since many clients send one unasked. */
    private static @Nullable Object valueOf(WriteValue write) {
        boolean whole = Objects.requireNonNullElse(write.getIndexRange(), "").isEmpty();
        if (!whole || !write.getValue().statusCode().isGood()) {
            throw StatusMapping.refusal(
                    StatusCodes.Bad_WriteNotSupported, "Only a whole value can be written, and no status");
        }
        return write.getValue().value().value();
    }
}
