package dev.permeate.gateway.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.opcua.item.ItemFeeds;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.node.FleetTree;
import dev.permeate.gateway.opcua.node.NodeAttributes;
import dev.permeate.gateway.opcua.node.NodeReferences;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.OpcUaRequest;
import java.util.Collections;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.EventItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;

/** Answers Milo's questions about our namespace, and takes over the events of Server, which are the whole fleet's. */
final class FleetAddressSpace implements AddressSpaceFragment {
    private static final AddressSpaceFilter FILTER = new OursAndAllEvents();

    private final Units units;
    private final ItemFeeds feeds;

    FleetAddressSpace(Units units, ItemFeeds feeds) {
        this.units = units;
        this.feeds = feeds;
    }

    @Override
    public AddressSpaceFilter getFilter() {
        return FILTER;
    }

    @Override
    public List<DataValue> read(
            ReadContext context, Double maxAge, TimestampsToReturn times, List<ReadValueId> wanted) {
        FleetTree tree = tree();
        Caller caller = OpcUaRequest.current().caller();
        boolean source = times == TimestampsToReturn.Source || times == TimestampsToReturn.Both;
        DateTime server =
                times == TimestampsToReturn.Server || times == TimestampsToReturn.Both ? DateTime.now() : null;
        return wanted.stream()
                .map(attribute -> NodeAttributes.read(tree, caller, attribute))
                .map(value ->
                        new DataValue(value.value(), value.statusCode(), source ? value.sourceTime() : null, server))
                .toList();
    }

    /** Never called, since the Write service is our own. */
    @Override
    public List<StatusCode> write(WriteContext context, List<WriteValue> writes) {
        return Collections.nCopies(writes.size(), new StatusCode(StatusCodes.Bad_NotWritable));
    }

    @Override
    public List<ReferenceResult> browse(BrowseContext context, ViewDescription view, List<NodeId> ids) {
        return ids.stream().map(this::browse).toList();
    }

    @Override
    public ReferenceResult.ReferenceList gather(BrowseContext context, ViewDescription view, NodeId id) {
        List<Reference> references = NodeReferences.toFleet(id);
        return ReferenceResult.of(
                references.isEmpty() || OpcUaRequest.current().caller().has(Role.READ) ? references : List.of());
    }

    @Override
    public RevisedDataItemParameters onCreateDataItem(ReadValueId item, Double samplingInterval, UInteger queueSize) {
        return new RevisedDataItemParameters(
                samplingInterval, uint(Math.min(queueSize.longValue(), OpcUaLimits.VALUE_QUEUE)));
    }

    @Override
    public RevisedDataItemParameters onModifyDataItem(ReadValueId item, Double samplingInterval, UInteger queueSize) {
        return onCreateDataItem(item, samplingInterval, queueSize);
    }

    /** Whatever is asked for, since many clients ask for a queue of 0 or 1, with which alarms would be lost. */
    @Override
    public RevisedEventItemParameters onCreateEventItem(ReadValueId item, UInteger queueSize) {
        String notifier = FleetIds.notifier(item.getNodeId()).orElse(FleetIds.FLEET);
        return new RevisedEventItemParameters(uint(
                FleetIds.isPlace(notifier)
                        ? OpcUaLimits.FLEET_EVENT_QUEUE
                        : tree().unit(notifier).unit().profile().alarms().size() + OpcUaLimits.SPARE_UNIT_EVENTS));
    }

    @Override
    public RevisedEventItemParameters onModifyEventItem(ReadValueId item, UInteger queueSize) {
        return onCreateEventItem(item, queueSize);
    }

    @Override
    public void onDataItemsCreated(List<DataItem> items) {
        feeds.addValues(items);
    }

    @Override
    public void onDataItemsModified(List<DataItem> items) {
        feeds.sendAgain(items);
    }

    @Override
    public void onDataItemsDeleted(List<DataItem> items) {
        feeds.removeValues(items);
    }

    @Override
    public void onMonitoringModeChanged(List<MonitoredItem> items) {
        feeds.sendAgain(items.stream()
                .filter(DataItem.class::isInstance)
                .map(DataItem.class::cast)
                .toList());
    }

    @Override
    public void onEventItemsCreated(List<EventItem> items) {
        feeds.addEvents(items);
    }

    @Override
    public void onEventItemsDeleted(List<EventItem> items) {
        feeds.removeEvents(items);
    }

    private ReferenceResult browse(NodeId id) {
        try {
            return ReferenceResult.of(
                    NodeReferences.of(tree().find(FleetIds.text(id).orElseThrow(FleetTree::unknownNode))));
        } catch (RefusedException e) {
            return ReferenceResult.unknown();
        }
    }

    private FleetTree tree() {
        OpcUaRequest request = OpcUaRequest.current();
        return request.kept(FleetTree.class, () -> new FleetTree(units, request.caller()));
    }

    private static final class OursAndAllEvents extends SimpleAddressSpaceFilter {
        @Override
        protected boolean filterNode(NodeId id) {
            return id.getNamespaceIndex().intValue() == FleetIds.NAMESPACE;
        }

        @Override
        protected boolean filterMonitoredItem(NodeId id) {
            return filterNode(id);
        }

        @Override
        public boolean filterOnCreateEventItem(OpcUaServer server, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnModifyEventItem(OpcUaServer server, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnEventItemsCreated(OpcUaServer server, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnEventItemsModified(OpcUaServer server, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnEventItemsDeleted(OpcUaServer server, ReadValueId item) {
            return true;
        }
    }
}
