package dev.permeate.gateway.opcua;

import dev.permeate.gateway.application.system.Redundancy;
import dev.permeate.gateway.opcua.action.MethodCalls;
import dev.permeate.gateway.opcua.action.ValueWrites;
import dev.permeate.gateway.opcua.history.HistoryReads;
import dev.permeate.gateway.opcua.item.ItemFeeds;
import dev.permeate.gateway.opcua.item.ItemServices;
import dev.permeate.gateway.opcua.item.SubscriptionServices;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.servicesets.AttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.DiscoveryServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MethodServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.SubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultDiscoveryServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryUpdateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryUpdateResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The services that are our own, or Milo's with changes. The rest are Milo's as they come. */
record FleetServices(
        ValueWrites writes, MethodCalls calls, HistoryReads history, ItemFeeds feeds, Redundancy redundancy)
        implements ServiceSets {

    @Override
    public AttributeServiceSet createAttributeServiceSet(OpcUaServer server) {
        return new DefaultAttributeServiceSet(server) {
            @Override
            public WriteResponse onWrite(ServiceRequestContext context, WriteRequest request) throws UaException {
                return writes.write(request);
            }

            @Override
            public HistoryReadResponse onHistoryRead(ServiceRequestContext context, HistoryReadRequest request)
                    throws UaException {
                return history.read(server, request);
            }

            @Override
            public HistoryUpdateResponse onHistoryUpdate(ServiceRequestContext context, HistoryUpdateRequest request)
                    throws UaException {
                throw new UaException(StatusCodes.Bad_ServiceUnsupported);
            }
        };
    }

    @Override
    public MethodServiceSet createMethodServiceSet(OpcUaServer server) {
        return calls;
    }

    @Override
    public MonitoredItemServiceSet createMonitoredItemServiceSet(OpcUaServer server) {
        return new ItemServices(server, feeds);
    }

    @Override
    public SubscriptionServiceSet createSubscriptionServiceSet(OpcUaServer server) {
        return new SubscriptionServices(server);
    }

    /** FindServers is how a client learns the address of the other gateway of a pair. */
    @Override
    public DiscoveryServiceSet createDiscoveryServiceSet(OpcUaServer server) {
        OpcUaServerConfig own = server.getConfig();
        return new DefaultDiscoveryServiceSet(
                server,
                () -> redundancy.servers().stream()
                        .filter(other -> !other.applicationUri().equals(own.getApplicationUri()))
                        .map(other -> new ApplicationDescription(
                                other.applicationUri(),
                                own.getProductUri(),
                                own.getApplicationName(),
                                ApplicationType.Server,
                                null,
                                null,
                                new String[] {other.url()}))
                        .toList());
    }
}
