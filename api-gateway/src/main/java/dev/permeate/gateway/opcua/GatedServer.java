package dev.permeate.gateway.opcua;

import java.util.concurrent.CompletableFuture;
import dev.permeate.gateway.opcua.session.ConnectionGate;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import dev.permeate.gateway.opcua.session.RequestGate;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.stack.core.Stack;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;

import org.eclipse.milo.opcua.sdk.server.servicesets.Service;

/** Milo's server, with {@link RequestGate} before each of its services. */
final class GatedServer extends OpcUaServer {
    GatedServer(OpcUaServerConfig config, ServiceSets services) {
        super(config, profile -> transport(), services);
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
        return handler == null ? null : (context, message) -> {
            try {
                return RequestGate.serve(this, service, context, message, () -> handler.handle(context, message));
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
