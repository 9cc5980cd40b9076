package dev.permeate.poller.opcua;

import dev.permeate.contracts.address.NodeAddress;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.time.Moment;
import dev.permeate.poller.typed.ItemReply;
import dev.permeate.poller.typed.RequestFailure;
import dev.permeate.poller.typed.TypedPlace;
import dev.permeate.poller.typed.TypedRequests;
import dev.permeate.poller.typed.TypedValue;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** Reads and writes the values of a server's nodes. It polls, so that a value is as old as its scan and no older. */
record NodeRequests(FailoverSession session) implements TypedRequests {
    private static final int NODES_IN_A_READ = 200;

    /** The refusals of a write that show that nothing was written. */
    private static final Set<Long> NOT_APPLIED = Set.of(
            StatusCodes.Bad_NodeIdUnknown,
            StatusCodes.Bad_NodeIdInvalid,
            StatusCodes.Bad_AttributeIdInvalid,
            StatusCodes.Bad_NotWritable,
            StatusCodes.Bad_WriteNotSupported,
            StatusCodes.Bad_UserAccessDenied,
            StatusCodes.Bad_SecurityModeInsufficient,
            StatusCodes.Bad_TypeMismatch,
            StatusCodes.Bad_OutOfRange);

    /** These come from a server that has passed the write on to a device, and does not know what became of it. */
    private static final Set<Long> IN_DOUBT = Set.of(
            StatusCodes.Good_CompletesAsynchronously,
            StatusCodes.Bad_Timeout,
            StatusCodes.Bad_CommunicationError,
            StatusCodes.Bad_NoCommunication);

    @Override
    public int size(TypedPlace place) {
        return 1;
    }

    @Override
    public int capacity() {
        return NODES_IN_A_READ;
    }

    @Override
    public PreparedRead prepareRead(List<TypedPlace> places) {
        List<NodeAddress> addresses =
                places.stream().map(place -> NodeAddress.parse(place.at())).toList();
        Set<String> wanted = namespacesOf(addresses);
        return timeout -> {
            EndpointSession server = session.current();
            List<String> namespaces = server.namespaces(wanted, timeout);
            // A node that cannot exist is asked for as the null node, so that a request is made even if there is no
            // other.
            List<NodeId> nodes = addresses.stream()
                    .map(address ->
                            Objects.requireNonNullElse(NodeValues.nodeId(address, namespaces), NodeId.NULL_VALUE))
                    .toList();
            List<DataValue> values = server.read(nodes, AttributeId.Value, timeout);
            return IntStream.range(0, nodes.size())
                    .mapToObj(i -> nodes.get(i).isNull()
                            ? unknownNamespace(addresses.get(i))
                            : NodeValues.decode(values.get(i)))
                    .toList();
        };
    }

    private static Set<String> namespacesOf(List<NodeAddress> addresses) {
        return addresses.stream()
                .flatMap(address -> Stream.ofNullable(address.namespace()))
                .collect(Collectors.toSet());
    }

    private static ItemReply.Missing unknownNamespace(NodeAddress address) {
        return new ItemReply.Missing(Status.BAD_NODE_ID_UNKNOWN, "the server has no namespace " + address.namespace());
    }

    @Override
    public PreparedWrite prepareWrite(TypedValue value, Duration timeout) throws RequestFailure {
        NodeAddress address = NodeAddress.parse(value.place().at());
        EndpointSession server = session.current();
        NodeId node = NodeValues.nodeId(address, server.namespaces(namespacesOf(List.of(address)), timeout));
        if (node == null) {
            throw RequestFailure.refused(
                    Status.BAD_NODE_ID_UNKNOWN, unknownNamespace(address).reason());
        }
        // Many servers refuse a write that carries a time.
        WriteValue[] write = {
            new WriteValue(
                    node,
                    AttributeId.Value.uid(),
                    null,
                    DataValue.valueOnly(NodeValues.encode(value.place().type(), value.raw())))
        };
        return sent -> {
            StatusCode[] results = server.send(
                            new WriteRequest(server.header(timeout), write), WriteResponse.class, timeout)
                    .getResults();
            if (results == null || results.length != 1) {
                throw RequestFailure.garbled("does not match the request");
            }
            return outcome(results[0], sent);
        };
    }

    static WriteResult outcome(StatusCode result, Moment sent) {
        String reason = "the server says " + ServerStatuses.name(result)
                + (result.value() == StatusCodes.Bad_TypeMismatch ? "; the tag's type must be exactly the node's" : "");
        if (IN_DOUBT.contains(result.value()) || result.isUncertain()) {
            return new WriteResult.Unknown(sent, reason);
        }
        return result.isGood()
                ? new WriteResult.Done(sent)
                : new WriteResult.Refused(sent, reason, !NOT_APPLIED.contains(result.value()));
    }
}
