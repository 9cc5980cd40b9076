package dev.permeate.gateway.opcua.item;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.gateway.opcua.session.OpcUaLimits;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Milo's services for subscriptions, with limits on how large their messages are and how many are kept. */
public final class SubscriptionServices extends DefaultSubscriptionServiceSet {
    public SubscriptionServices(OpcUaServer server) {
        super(server);
    }

    /** Milo would keep 1,024 messages of each subscription for a client that never acknowledges any. */
    public static void dropOldMessages(OpcUaServer server) {
        for (Subscription subscription : server.getSubscriptions().values()) {
            UInteger[] kept = subscription.getAvailableSequenceNumbers();
            for (int i = 0; i < kept.length - OpcUaLimits.UNACKNOWLEDGED_MESSAGES; i++) {
                subscription.acknowledge(kept[i]);
            }
        }
    }

    @Override
    public CreateSubscriptionResponse onCreateSubscription(
            ServiceRequestContext context, CreateSubscriptionRequest request) throws UaException {
        return super.onCreateSubscription(
                context,
                new CreateSubscriptionRequest(
                        request.getRequestHeader(),
                        request.getRequestedPublishingInterval(),
                        request.getRequestedLifetimeCount(),
                        request.getRequestedMaxKeepAliveCount(),
                        limited(request.getMaxNotificationsPerPublish()),
                        request.getPublishingEnabled(),
                        request.getPriority()));
    }

    @Override
    public ModifySubscriptionResponse onModifySubscription(
            ServiceRequestContext context, ModifySubscriptionRequest request) throws UaException {
        return super.onModifySubscription(
                context,
                new ModifySubscriptionRequest(
                        request.getRequestHeader(),
                        request.getSubscriptionId(),
                        request.getRequestedPublishingInterval(),
                        request.getRequestedLifetimeCount(),
                        request.getRequestedMaxKeepAliveCount(),
                        limited(request.getMaxNotificationsPerPublish()),
                        request.getPriority()));
    }

    /** A message that is too large to send would be lost, with every alarm in it. */
    private static UInteger limited(UInteger notifications) {
        long asked = notifications.longValue();
        return asked == 0 || asked > OpcUaLimits.NOTIFICATIONS_PER_PUBLISH
                ? uint(OpcUaLimits.NOTIFICATIONS_PER_PUBLISH)
                : notifications;
    }
}
