package dev.permeate.gateway.opcua.session;

import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Stands before every service. It finds the request's session, and keeps a session from crowding out the others. */
public final class RequestGate {
    private RequestGate() {}

    public static UaResponseMessageType serve(
            OpcUaServer server,
            Service service,
            ServiceRequestContext context,
            UaRequestMessageType message,
            OpcUaRequest.Work work)
            throws UaException {
        OpcUaRequest request = new OpcUaRequest(context, message);
        if (service.name().startsWith("DISCOVERY_") || service.name().startsWith("SESSION_")) {
            UaResponseMessageType response = request.serve(work);
            if (service == Service.SESSION_ACTIVATE_SESSION) {
                ConnectionGate.loggedIn(context.getChannel());
            }
            return response;
        }
        ClientIdentity client = identify(server, context, message, request);
        // A call may be a stop, which no other traffic may keep out. The rest of them have a rate limit.
        if (service == Service.METHOD_CALL) {
            return request.serve(work);
        }
        if (!client.requests().tryAcquire()) {
            throw new UaException(StatusCodes.Bad_TooManyOperations);
        }
        try {
            return request.serve(work);
        } finally {
            client.requests().release();
        }
    }

    /** A Publish request holds no thread, but waits in a queue until there is something to send. */
    public static void admitPublish(OpcUaServer server, ServiceRequestContext context, UaRequestMessageType message)
            throws UaException {
        OpcUaRequest request = new OpcUaRequest(context, message);
        identify(server, context, message, request);
        if (request.session().getSubscriptionManager().getPublishQueue().size() >= OpcUaLimits.REQUESTS_PER_SESSION) {
            throw new UaException(StatusCodes.Bad_TooManyPublishRequests);
        }
    }

    private static ClientIdentity identify(
            OpcUaServer server, ServiceRequestContext context, UaRequestMessageType message, OpcUaRequest request)
            throws UaException {
        Session session = server.getSessionManager().getSession(context, message.getRequestHeader());
        if (!(session.getIdentity() instanceof ClientIdentity client)) {
            throw new UaException(StatusCodes.Bad_SessionNotActivated);
        }
        request.belongsTo(session, client);
        return client;
    }
}
