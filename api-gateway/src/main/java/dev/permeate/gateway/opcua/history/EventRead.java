package dev.permeate.gateway.opcua.history;

import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadEventDetails;
import org.jspecify.annotations.Nullable;

/** Reads the alarm events of a unit or a place from the journal, through the client's filter. */
final class EventRead {
    private static final int PAGE = 1000;

    /** A filter that few events pass gets a short page, so that no request runs on for long. */
    private static final int QUERIES_FOR_A_PAGE = 20;

    private final Function<Slice, EventPage> journal;
    private final Function<AlarmState, Optional<Variant[]>> filter;
    private final TimeDomain domain;
    private final int pageSize;
    private long left;
    private Slice.@Nullable Position after;

    private EventRead(
            Function<Slice, EventPage> journal,
            Function<AlarmState, Optional<Variant[]>> filter,
            ReadEventDetails details) {
        long count = details.getNumValuesPerNode().longValue();
        this.journal = journal;
        this.filter = filter;
        this.domain = TimeDomain.of(details.getStartTime(), details.getEndTime(), count);
        this.pageSize = (int) (count == 0 ? PAGE : Math.min(count, PAGE));
        this.left = domain.end() == null ? count : Long.MAX_VALUE;
    }

    /** @param filter gives the fields of an event that passes */
    static HistoryPage<Variant[]> begin(
            Function<Slice, EventPage> journal,
            Function<AlarmState, Optional<Variant[]>> filter,
            ReadEventDetails details) {
        return new EventRead(journal, filter, details).page();
    }

    private HistoryPage<Variant[]> page() {
        List<Variant[]> events = new ArrayList<>();
        int size = (int) Math.min(pageSize, left);
        boolean more = !domain.span().isEmpty();
        for (int queries = 0; more && events.size() < size && queries < QUERIES_FOR_A_PAGE; queries++) {
            EventPage page = journal.apply(new Slice(domain.span(), domain.backwards(), after, size - events.size()));
            page.events().forEach(entry -> stateAfter(entry).flatMap(filter).ifPresent(events::add));
            after = page.next();
            more = after != null;
        }
        left -= events.size();
        return new HistoryPage<>(events, more && left > 0 ? this::page : null);
    }

    /** Anyone who may write to the topic can journal an event, so one may lack what the alarm service's all have. */
    private static Optional<AlarmState> stateAfter(EventPage.JournalEntry entry) {
        try {
            return Optional.of(Json.read(entry.details().path("state"), AlarmState.class));
        } catch (UnreadableMessageException e) {
            return Optional.empty();
        }
    }
}
