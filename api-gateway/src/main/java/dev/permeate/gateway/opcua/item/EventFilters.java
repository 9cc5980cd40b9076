package dev.permeate.gateway.opcua.item;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import dev.permeate.gateway.opcua.session.OpcUaLimits;
import dev.permeate.gateway.opcua.session.StatusMapping;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.events.EventContentFilter;
import org.eclipse.milo.opcua.sdk.server.events.FilterContext;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.UaRuntimeException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.FilterOperator;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.ContentFilterElement;
import org.eclipse.milo.opcua.stack.core.types.structured.ElementOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilterResult;
import org.eclipse.milo.opcua.stack.core.types.structured.LiteralOperand;
import org.eclipse.milo.opcua.stack.core.types.structured.SimpleAttributeOperand;
import org.jspecify.annotations.Nullable;

/**
 * Prepares a client's event filter for Milo. Left alone, Milo accepts a filter that it finds any fault with, and then
 * sends no event at all.
 */
public final class EventFilters {
    private final OpcUaServer server;

    public EventFilters(OpcUaServer server) {
        this.server = server;
    }

    /** Empty if the filter cannot work, or is too large. */
    public Optional<EventFilter> usable(@Nullable EventFilter given) {
        if (given == null
                || given.getSelectClauses() == null
                || given.getSelectClauses().length > OpcUaLimits.EVENT_FIELDS) {
            return Optional.empty();
        }
        EventFilter filter = new EventFilter(
                Stream.of(given.getSelectClauses())
                        .map(EventFilters::byNameAlone)
                        .toArray(SimpleAttributeOperand[]::new),
                given.getWhereClause());
        try {
            EventFilterResult verdict = EventContentFilter.validate(context(), filter);
            boolean sound = isTree(elements(filter))
                    && Stream.of(verdict.getSelectClauseResults()).allMatch(StatusCode::isGood)
                    && Stream.of(verdict.getWhereClauseResult().getElementResults())
                            .allMatch(element -> element.getStatusCode().isGood());
            return sound ? Optional.of(filter) : Optional.empty();
        } catch (UaException | UaRuntimeException e) {
            return Optional.empty();
        }
    }

    /** The fields that the filter selects, if the event passes it. */
    public Optional<Variant[]> apply(EventFilter filter, FilteredEvent event) {
        try {
            return EventContentFilter.evaluate(context(), filter.getWhereClause(), event)
                    ? Optional.of(EventContentFilter.select(context(), filter.getSelectClauses(), event))
                    : Optional.empty();
        } catch (UaException e) {
            throw StatusMapping.refusal(StatusCodes.Bad_EventFilterInvalid, String.valueOf(e.getMessage()));
        }
    }

    /** The same filter, except that the markers of a refresh pass it too, as Part 9 demands. */
    EventFilter passingMarkers(EventFilter filter) {
        List<ContentFilterElement> own = elements(filter);
        if (own.isEmpty()) {
            return filter;
        }
        List<ContentFilterElement> all = new ArrayList<>();
        all.add(element(FilterOperator.Or, Stream.of(new ElementOperand(uint(1)), new ElementOperand(uint(2)))));
        all.add(element(
                FilterOperator.InList,
                Stream.of(
                        new SimpleAttributeOperand(
                                NodeIds.BaseEventType,
                                new QualifiedName[] {new QualifiedName(0, "EventType")},
                                AttributeId.Value.uid(),
                                null),
                        new LiteralOperand(Variant.of(NodeIds.RefreshStartEventType)),
                        new LiteralOperand(Variant.of(NodeIds.RefreshEndEventType)))));
        int added = all.size();
        for (ContentFilterElement element : own) {
            all.add(element(
                    element.getFilterOperator(),
                    operands(element)
                            .map(operand -> operand instanceof ElementOperand inner
                                    ? new ElementOperand(inner.getIndex().add(added))
                                    : operand)));
        }
        return new EventFilter(filter.getSelectClauses(), new ContentFilter(all.toArray(ContentFilterElement[]::new)));
    }

    /** A field that an event lacks is then null, and is no fault. Milo also misses the fields that a type inherits. */
    private static SimpleAttributeOperand byNameAlone(SimpleAttributeOperand field) {
        boolean conditionId = field.getBrowsePath() == null || field.getBrowsePath().length == 0;
        return conditionId
                ? new SimpleAttributeOperand(NodeIds.ConditionType, new QualifiedName[0], field.getAttributeId(), null)
                : new SimpleAttributeOperand(
                        NodeIds.BaseEventType, field.getBrowsePath(), field.getAttributeId(), field.getIndexRange());
    }

    /** An element that several others use is worked out anew for each, so a chain of them could take for ever. */
    private boolean isTree(List<ContentFilterElement> elements) {
        Set<Long> used = new HashSet<>(Set.of(0L));
        return elements.size() <= OpcUaLimits.FILTER_ELEMENTS
                && elements.stream()
                        .flatMap(this::operands)
                        .allMatch(operand -> operand instanceof ElementOperand inner
                                ? inner.getIndex().longValue() < elements.size()
                                        && used.add(inner.getIndex().longValue())
                                : operand instanceof LiteralOperand || operand instanceof SimpleAttributeOperand);
    }

    private static List<ContentFilterElement> elements(EventFilter filter) {
        ContentFilterElement[] elements = filter.getWhereClause().getElements();
        return elements == null ? List.of() : List.of(elements);
    }

    private Stream<UaStructuredType> operands(ContentFilterElement element) {
        return Stream.ofNullable(element.getFilterOperands())
                .flatMap(Stream::of)
                .map(operand -> operand.decode(server.getStaticEncodingContext()));
    }

    private ContentFilterElement element(FilterOperator operator, Stream<UaStructuredType> operands) {
        return new ContentFilterElement(
                operator,
                operands.map(operand -> ExtensionObject.encode(server.getStaticEncodingContext(), operand))
                        .toArray(ExtensionObject[]::new));
    }

    private FilterContext context() {
        return new FilterContext() {
            @Override
            public OpcUaServer getServer() {
                return server;
            }

            @Override
            public Optional<Session> getSession() {
                return Optional.empty();
            }
        };
    }
}
