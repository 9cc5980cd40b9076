package dev.permeate.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import dev.permeate.contracts.message.Heartbeat;
import dev.permeate.gateway.application.system.Redundancy;
import dev.permeate.gateway.opcua.history.StandardAggregate;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.core.ValueRanks;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilters;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.RedundancySupport;

/** Fills in what the standard's Server object says of us: redundancy, and what history can do. */
final class ServerObject {
    // Part 4 gives 200 and up to a healthy server, 2 to 199 to a degraded one, and 1 to one that has no data.
    private static final int HEALTHY = 255;
    private static final int DEGRADED = 100;
    private static final int NO_DATA = 1;

    private static final int EVENTS_AND_THEIR_HISTORY = 5;
    private static final NodeId SERVER_URI_ARRAY = new NodeId(0, 11_314);

    private final OpcUaServer server;

    private ServerObject(OpcUaServer server) {
        this.server = server;
    }

    static void describe(OpcUaServer server, Redundancy redundancy) {
        ServerObject object = new ServerObject(server);
        object.describeRedundancy(redundancy);
        object.describeHistory();
        // Milo claims a profile of the standard, against which this server has not been tested.
        object.set(NodeIds.Server_ServerCapabilities_ServerProfileArray, new String[0]);
    }

    private void describeRedundancy(Redundancy redundancy) {
        follow(
                NodeIds.Server_ServiceLevel,
                () -> ubyte(
                        switch (redundancy.standing()) {
                            case CURRENT -> HEALTHY;
                            case CATCHING_UP -> DEGRADED;
                            case CUT_OFF -> NO_DATA;
                        }));
        follow(
                NodeIds.Server_ServerRedundancy_RedundancySupport,
                () -> redundancy.servers().size() > 1 ? RedundancySupport.Hot : RedundancySupport.None);

        UaNode object = node(NodeIds.Server_ServerRedundancy);
        object.removeReference(reference(object, NodeIds.HasTypeDefinition, NodeIds.ServerRedundancyType));
        object.addReference(reference(object, NodeIds.HasTypeDefinition, NodeIds.NonTransparentRedundancyType));
        UaVariableNode uris = new UaVariableNode.UaVariableNodeBuilder(object.getNodeContext())
                .setNodeId(SERVER_URI_ARRAY)
                .setBrowseName(new QualifiedName(0, "ServerUriArray"))
                .setDisplayName(LocalizedText.english("ServerUriArray"))
                .setTypeDefinition(NodeIds.PropertyType)
                .setDataType(NodeIds.String)
                .setValueRank(ValueRanks.OneDimension)
                .setAccessLevel(AccessLevel.READ_ONLY)
                .setUserAccessLevel(AccessLevel.READ_ONLY)
                .buildAndAdd();
        object.addReference(reference(object, NodeIds.HasProperty, uris.getNodeId()));
        follow(
                SERVER_URI_ARRAY,
                () -> redundancy.servers().stream()
                        .map(Heartbeat.OpcUaEndpoint::applicationUri)
                        .toArray(String[]::new));
    }

    private void describeHistory() {
        ((UaObjectNode) node(NodeIds.Server)).setEventNotifier(ubyte(EVENTS_AND_THEIR_HISTORY));
        set(NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability, true);
        set(NodeIds.HistoryServerCapabilities_AccessHistoryEventsCapability, true);
        set(NodeIds.DefaultHAConfiguration_Stepped, true);
        for (NodeId id : List.of(
                NodeIds.HistoryServerCapabilities_AggregateFunctions,
                NodeIds.Server_ServerCapabilities_AggregateFunctions)) {
            UaNode folder = node(id);
            Stream.of(StandardAggregate.values())
                    .forEach(aggregate -> folder.addReference(reference(folder, NodeIds.Organizes, aggregate.id())));
        }
    }

    /** Some of these nodes are optional in the standard, and Milo may not have them. */
    private void set(NodeId id, Object value) {
        server.getAddressSpaceManager()
                .getManagedNode(id)
                .ifPresent(node -> ((UaVariableNode) node).setValue(new DataValue(Variant.of(value))));
    }

    private void follow(NodeId id, Supplier<Object> value) {
        node(id).getFilterChain()
                .addFirst(AttributeFilters.getValue(context -> new DataValue(Variant.of(value.get()))));
    }

    private UaNode node(NodeId id) {
        return server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
    }

    private static Reference reference(UaNode from, NodeId type, NodeId to) {
        return new Reference(from.getNodeId(), type, to.expanded(), true);
    }
}
