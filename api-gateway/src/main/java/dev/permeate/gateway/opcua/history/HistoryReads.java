package dev.permeate.gateway.opcua.history;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.message.Event;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.history.History;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.opcua.item.EventFilters;
import dev.permeate.gateway.opcua.item.FilteredEvent;
import dev.permeate.gateway.opcua.node.FleetIds;
import dev.permeate.gateway.opcua.node.FleetNode;
import dev.permeate.gateway.opcua.node.FleetTree;
import dev.permeate.gateway.opcua.node.TagDescription;
import dev.permeate.gateway.opcua.session.ClientIdentity;
import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.OpcUaRequest;
import dev.permeate.gateway.opcua.session.OperationResult;
import dev.permeate.gateway.opcua.session.StatusMapping;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.AbstractServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaSerializationException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryData;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEvent;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryEventFieldList;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadResult;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadAtTimeDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadProcessedDetails;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadRawModifiedDetails;

/** The HistoryRead service. It finds the node and the kind of read, and keeps the rest of a long read for later. */
public final class HistoryReads {
    /** A query can name no more, so a larger place is read as the whole fleet and then sifted. */
    private static final int MAX_NAMED_UNITS = 500;

    /** Beyond this a response could be too large to send, so a request's further nodes get only a continuation point. */
    private static final int VALUES_PER_RESPONSE = 50_000;

    private static final int EVENTS_PER_RESPONSE = 2000;

    private final Units units;
    private final History history;

    public HistoryReads(Units units, History history) {
        this.units = units;
        this.history = history;
    }

    public HistoryReadResponse read(OpcUaServer server, HistoryReadRequest request) throws UaException {
        List<HistoryReadValueId> nodes =
                OpcUaLimits.operations(request.getNodesToRead(), OpcUaLimits.HISTORY_NODES_PER_REQUEST);
        UaStructuredType details = details(server, request, nodes.size());
        boolean events = details instanceof ReadEventDetails;
        ContinuationPoints points =
                ContinuationPoints.of(ClientIdentity.of(OpcUaRequest.current().session()));
        List<OperationResult<HistoryPage<?>>> pages = new ArrayList<>();
        List<HistoryReadResult> results = new ArrayList<>();
        int room = events ? EVENTS_PER_RESPONSE : VALUES_PER_RESPONSE;
        for (int i = 0; i < nodes.size(); i++) {
            HistoryReadValueId node = nodes.get(i);
            int index = i;
            boolean full = room <= 0;
            Supplier<HistoryPage<?>> read = () -> {
                ByteString point = node.getContinuationPoint();
                Supplier<HistoryPage<?>> next = point == null || point.isNullOrEmpty()
                        ? () -> begin(server, node, details, index)
                        : points.take(node.getNodeId(), point);
                if (request.getReleaseContinuationPoints()) {
                    return new HistoryPage<>(List.of(), null);
                }
                return full ? postponed(next) : next.get();
            };
            OperationResult<HistoryPage<?>> page = OperationResult.<HistoryPage<?>>begin(
                            () -> Uni.createFrom().item(read))
                    .join();
            pages.add(page);
            HistoryPage<?> content = page.value();
            if (content == null) {
                results.add(new HistoryReadResult(page.status(), null, null));
                continue;
            }
            room -= content.entries().size();
            Supplier<? extends HistoryPage<?>> rest = content.rest();
            boolean nothing = content.entries().isEmpty() && rest == null && !request.getReleaseContinuationPoints();
            results.add(new HistoryReadResult(
                    nothing ? new StatusCode(StatusCodes.Good_NoData) : StatusCode.GOOD,
                    rest == null ? null : points.keep(node.getNodeId(), rest::get),
                    ExtensionObject.encode(
                            server.getStaticEncodingContext(),
                            data(content, events, request.getTimestampsToReturn()))));
        }
        return new HistoryReadResponse(
                AbstractServiceSet.createResponseHeader(request),
                results.toArray(HistoryReadResult[]::new),
                OperationResult.diagnostics(request.getRequestHeader(), pages));
    }

    @SuppressWarnings("unchecked") // The page has no entries of its own, so it stands for one of any kind.
    private static HistoryPage<?> postponed(Supplier<HistoryPage<?>> next) {
        return new HistoryPage<>(List.of(), () -> (HistoryPage<Object>) next.get());
    }

    private static UaStructuredType details(OpcUaServer server, HistoryReadRequest request, int nodes)
            throws UaException {
        ExtensionObject encoded = request.getHistoryReadDetails();
        if (encoded == null || encoded.isNull()) {
            throw new UaException(StatusCodes.Bad_HistoryOperationInvalid);
        }
        UaStructuredType details;
        try {
            details = encoded.decode(server.getStaticEncodingContext());
        } catch (UaSerializationException e) {
            throw new UaException(StatusCodes.Bad_HistoryOperationInvalid);
        }
        TimestampsToReturn times = request.getTimestampsToReturn();
        if (!(details instanceof ReadEventDetails) && (times == null || times == TimestampsToReturn.Neither)) {
            throw new UaException(StatusCodes.Bad_TimestampsToReturnInvalid);
        }
        if (details instanceof ReadProcessedDetails processed
                && (processed.getAggregateType() == null || processed.getAggregateType().length != nodes)) {
            throw new UaException(StatusCodes.Bad_AggregateListMismatch);
        }
        return details;
    }

    private HistoryPage<?> begin(OpcUaServer server, HistoryReadValueId wanted, UaStructuredType details, int index) {
        Caller caller = OpcUaRequest.current().caller();
        FleetTree tree = new FleetTree(units, caller);
        FleetNode node = tree.find(FleetIds.notifier(wanted.getNodeId()).orElseThrow(HistoryReads::unsupported));
        if (details instanceof ReadEventDetails events && node.hasEvents()) {
            return events(server, caller, tree, node.id(), events);
        }
        TagDescription tag = node.tag().filter(TagDescription::scanned).orElseThrow(HistoryReads::unsupported);
        if (!Objects.requireNonNullElse(wanted.getIndexRange(), "").isEmpty()) {
            throw StatusMapping.refusal(StatusCodes.Bad_IndexRangeNoData, "A tag's values are no arrays");
        }
        StoredValues values =
                values(caller, tree.unit(FleetIds.unitOf(node.id())).unit(), tag);
        if (details instanceof ReadRawModifiedDetails raw) {
            return RawRead.begin(values, raw);
        }
        if (details instanceof ReadProcessedDetails processed) {
            return ProcessedRead.begin(values, processed, processed.getAggregateType()[index]);
        }
        if (details instanceof ReadAtTimeDetails atTimes) {
            return AtTimeRead.begin(values, atTimes);
        }
        throw unsupported();
    }

    private StoredValues values(Caller caller, Unit unit, TagDescription tag) {
        StoredValues.Source source = (span, buckets, limit, newestFirst) -> PacedQueries.await(() -> history.values(
                        caller,
                        unit.id(),
                        () -> new HistoryQuery.Values(
                                unit.id(), List.of(tag.name()), span, buckets, null, limit, newestFirst))
                .first());
        return new StoredValues(source, tag.type(), unit.staleAfter().toMillis());
    }

    private HistoryPage<?> events(
            OpcUaServer server, Caller caller, FleetTree tree, String notifier, ReadEventDetails details) {
        EventFilters filters = new EventFilters(server);
        EventFilter filter = filters.usable(details.getFilter())
                .orElseThrow(() ->
                        StatusMapping.refusal(StatusCodes.Bad_EventFilterInvalid, "The filter is faulty or too large"));
        Map<String, Unit> covered =
                tree.unitsUnder(notifier).stream().collect(Collectors.toMap(Unit::id, unit -> unit));
        List<String> named = covered.size() > MAX_NAMED_UNITS ? List.of() : List.copyOf(covered.keySet());
        return EventRead.begin(
                slice -> PacedQueries.await(() -> history.events(
                                caller, named, () -> new History.EventFilter(Set.of(Event.Kind.ALARM), "", slice))
                        .first()),
                alarm -> Optional.ofNullable(covered.get(alarm.unit()))
                        .flatMap(unit -> filters.apply(filter, FilteredEvent.of(server, unit, alarm))),
                details);
    }

    /** History has one time for a value, that of its scan, which also serves as the server's time. */
    private static UaStructuredType data(HistoryPage<?> page, boolean events, TimestampsToReturn times) {
        if (events) {
            return new HistoryEvent(page.entries().stream()
                    .filter(Variant[].class::isInstance)
                    .map(fields -> new HistoryEventFieldList((Variant[]) fields))
                    .toArray(HistoryEventFieldList[]::new));
        }
        return new HistoryData(page.entries().stream()
                .filter(DataValue.class::isInstance)
                .map(DataValue.class::cast)
                .map(value -> new DataValue(
                        value.value(),
                        value.statusCode(),
                        times == TimestampsToReturn.Server ? null : value.sourceTime(),
                        times == TimestampsToReturn.Source ? null : value.sourceTime()))
                .toArray(DataValue[]::new));
    }

    private static RefusedException unsupported() {
        return StatusMapping.refusal(
                StatusCodes.Bad_HistoryOperationUnsupported, "This node has no history of that kind");
    }
}
