package dev.permeate.gateway.opcua;

import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.session.ConnectionGate;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.RequestGate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAccessController;
import org.eclipse.milo.opcua.stack.core.Stack;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Milo's server, with {@link RequestGate} before each of its services. */
final class GatedServer extends OpcUaServer {
    GatedServer(OpcUaServerConfig config, ServiceSets services) {
        super(config, profile -> transport(), services);
    }

    /** Reads of the fleet are checked by the application layer, which also journals what it refuses. */
    @Override
    public AccessController getAccessController() {
        return new DefaultAccessController(this) {
            @Override
            public Map<ReadValueId, AccessResult> checkReadAccess(Session session, List<ReadValueId> wanted) {
                Map<ReadValueId, AccessResult> results = new HashMap<>(super.checkReadAccess(
                        session,
                        wanted.stream()
                                .filter(read -> FleetIds.text(read.getNodeId()).isEmpty())
                                .toList()));
                wanted.forEach(read -> results.putIfAbsent(read, AccessResult.ALLOWED));
                return results;
            }
        };
    }

    @Override
    protected @Nullable ServiceHandler getServiceHandler(String path, Service service) {
        ServiceHandler handler = super.getServiceHandler(path, service);
        if (handler instanceof AsyncServiceHandler publish) {
            return (AsyncServiceHandler) (context, message) -> {
                try {
                    RequestGate.admitPublish(this, context, message);
                    return publish.handleAsync(context, message);
                } catch (UaException e) {
                    return CompletableFuture.failedFuture(e);
                }
            };
        }
        return handler == null
                ? null
                : (context, message) -> {
                    try {
                        return RequestGate.serve(
                                this, service, context, message, () -> handler.handle(context, message));
                    } catch (RuntimeException e) {
                        // Milo would leave the client waiting for an answer.
                        Logger.getLogger(GatedServer.class).errorf(e, "The OPC UA service %s failed", service);
                        throw new UaException(StatusCodes.Bad_InternalError);
                    }
                };
    }

    private static OpcServerTransport transport() {
        Stack.ConnectionLimits.RATE_LIMIT_MAX_CONNECTIONS = OpcUaLimits.CONNECTIONS;
        Stack.ConnectionLimits.RATE_LIMIT_MAX_ATTEMPTS = OpcUaLimits.CONNECTS_A_SECOND_PER_ADDRESS;
        return new OpcTcpServerTransport(OpcTcpServerTransportConfig.newBuilder()
                .setChannelPipelineCustomizer(pipeline -> pipeline.addFirst(new ConnectionGate()))
                .build());
    }
}
