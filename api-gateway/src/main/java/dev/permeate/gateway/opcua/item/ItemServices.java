package dev.permeate.gateway.opcua.item;

import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.OpcUaRequest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredEventItem;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Milo's services for monitored items, with our limits and with the event filters made safe. */
public final class ItemServices extends DefaultMonitoredItemServiceSet {
    private final OpcUaServer server;
    private final ItemFeeds feeds;
    private final EventFilters filters;

    public ItemServices(OpcUaServer server, ItemFeeds feeds) {
        super(server);
        this.server = server;
        this.feeds = feeds;
        this.filters = new EventFilters(server);
    }

    @Override
    public CreateMonitoredItemsResponse onCreateMonitoredItems(
            ServiceRequestContext context, CreateMonitoredItemsRequest request) throws UaException {
        List<MonitoredItemCreateRequest> wanted =
                OpcUaLimits.operations(request.getItemsToCreate(), OpcUaLimits.ITEMS_PER_REQUEST);
        requireRoom(wanted);
        MonitoredItemCreateRequest[] items = wanted.stream()
                .map(item -> new MonitoredItemCreateRequest(
                        item.getItemToMonitor(), item.getMonitoringMode(), prepared(item.getRequestedParameters())))
                .toArray(MonitoredItemCreateRequest[]::new);
        CreateMonitoredItemsResponse response = super.onCreateMonitoredItems(
                context,
                new CreateMonitoredItemsRequest(
                        request.getRequestHeader(),
                        request.getSubscriptionId(),
                        request.getTimestampsToReturn(),
                        items));
        for (int i = 0; i < items.length; i++) {
            passMarkers(
                    request.getSubscriptionId(),
                    response.getResults()[i].getMonitoredItemId(),
                    items[i].getRequestedParameters());
        }
        return response;
    }

    @Override
    public ModifyMonitoredItemsResponse onModifyMonitoredItems(
            ServiceRequestContext context, ModifyMonitoredItemsRequest request) throws UaException {
        MonitoredItemModifyRequest[] items =
                OpcUaLimits.operations(request.getItemsToModify(), OpcUaLimits.ITEMS_PER_REQUEST).stream()
                        .map(item -> new MonitoredItemModifyRequest(
                                item.getMonitoredItemId(), prepared(item.getRequestedParameters())))
                        .toArray(MonitoredItemModifyRequest[]::new);
        ModifyMonitoredItemsResponse response = super.onModifyMonitoredItems(
                context,
                new ModifyMonitoredItemsRequest(
                        request.getRequestHeader(),
                        request.getSubscriptionId(),
                        request.getTimestampsToReturn(),
                        items));
        for (MonitoredItemModifyRequest item : items) {
            passMarkers(request.getSubscriptionId(), item.getMonitoredItemId(), item.getRequestedParameters());
        }
        return response;
    }

    /** An event item has a long queue, so there may be far fewer of them than of other items. */
    private void requireRoom(List<MonitoredItemCreateRequest> wanted) throws UaException {
        List<String> added = wanted.stream()
                .map(MonitoredItemCreateRequest::getItemToMonitor)
                .filter(item -> AttributeId.EventNotifier.isEqual(item.getAttributeId()))
                .map(item -> FleetIds.notifier(item.getNodeId()).orElse(FleetIds.FLEET))
                .toList();
        if (added.isEmpty()) {
            return;
        }
        List<String> all =
                Stream.concat(feeds.notifiers().stream(), added.stream()).toList();
        long onPlaces = all.stream().filter(FleetIds::isPlace).count();
        if (onPlaces > OpcUaLimits.FLEET_EVENT_ITEMS || all.size() - onPlaces > OpcUaLimits.UNIT_EVENT_ITEMS) {
            throw new UaException(StatusCodes.Bad_TooManyMonitoredItems);
        }
    }

    /** An event filter that cannot work is taken away, and Milo then refuses that one item. */
    private MonitoringParameters prepared(MonitoringParameters given) {
        return eventFilter(given)
                .map(filter -> new MonitoringParameters(
                        given.getClientHandle(),
                        given.getSamplingInterval(),
                        filters.usable(filter)
                                .map(usable -> ExtensionObject.encode(server.getStaticEncodingContext(), usable))
                                .orElse(null),
                        given.getQueueSize(),
                        given.getDiscardOldest()))
                .orElse(given);
    }

    /** Only now, so that the response describes the elements of the client's own filter. */
    private void passMarkers(UInteger subscriptionId, UInteger itemId, MonitoringParameters parameters)
            throws UaException {
        Subscription subscription =
                OpcUaRequest.current().session().getSubscriptionManager().getSubscription(subscriptionId);
        Optional<EventFilter> filter = eventFilter(parameters);
        if (filter.isPresent()
                && subscription != null
                && subscription.getMonitoredItems().get(itemId) instanceof MonitoredEventItem item) {
            item.installFilter(filters.passingMarkers(filter.get()));
        }
    }

    private Optional<EventFilter> eventFilter(MonitoringParameters parameters) {
        ExtensionObject encoded = parameters.getFilter();
        try {
            return encoded != null
                            && !encoded.isNull()
                            && encoded.decode(server.getStaticEncodingContext()) instanceof EventFilter filter
                    ? Optional.of(filter)
                    : Optional.empty();
        } catch (UaSerializationException leftToMilo) {
            return Optional.empty();
        }
    }
}
