package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.message.Event;
import dev.permeate.gateway.application.history.History;
import dev.permeate.gateway.rest.history.Cursor.Purpose;
import dev.permeate.gateway.rest.history.RangeParameters.Order;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.QueryParameters;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/events")
public final class EventResource {
    record EventList(
            List<EventPage.JournalEntry> events, @Nullable String next) {}

    private final History history;
    private final HistoryReplies replies;
    private final Clock clock;

    EventResource(History history, HistoryReplies replies, Clock clock) {
        this.history = history;
        this.replies = replies;
        this.clock = clock;
    }

    /**
     * The journal.
     *
     * @param unit ids, with commas; by default all that the caller may see
     * @param kind of alarm, command, write, mode, link, run, notification, fleet and (for an admin) access, with commas
     * @param search words that must all be in an event's message, comment, user or unit, in upper or lower case
     * @param cursor the {@code next} of the page before
     * @return one page, or the whole range as CSV
     */
    @GET
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    public Uni<EventList> listEvents(
            @RestQuery List<String> unit,
            @RestQuery List<String> kind,
            @RestQuery @Schema(type = SchemaType.STRING, maxLength = HistoryQuery.Events.MAX_SEARCH_CHARS)
                    List<String> search,
            @RestQuery @Schema(implementation = Order.class) List<String> order,
            @RestQuery List<String> cursor,
            @BeanParam RangeParameters range,
            @BeanParam FileParameters file,
            RoutingContext context) {
        Supplier<Slice> slice = () -> range.slice(
                Cursor.read(cursor, Purpose.EVENTS),
                QueryParameters.choice("order", order, Order.values()).orElse(Order.ASC),
                range.limit(1000, HistoryQuery.Events.MAX_LIMIT),
                clock.millis());
        Supplier<History.EventFilter> filter = () -> new History.EventFilter(kinds(kind), words(search), slice.get());
        return replies.pageOrFile(
                context,
                history.events(Callers.of(context), QueryParameters.distinct(unit), filter),
                file.csv(range.zone()).map(CsvFile::ofEvents),
                (query, page) ->
                        new EventList(page.events(), Cursor.after(page.next(), Purpose.EVENTS, query.slice())));
    }

    private static Set<Event.Kind> kinds(List<String> given) {
        return QueryParameters.distinct(given).stream()
                .flatMap(text -> QueryParameters.choice("kind", List.of(text), Event.Kind.values()).stream())
                .collect(Collectors.toSet());
    }

    private static String words(List<String> given) {
        String text = QueryParameters.text("search", given).orElse("");
        int most = HistoryQuery.Events.MAX_SEARCH_CHARS;
        if (text.length() > most) {
            throw QueryParameters.badParameter(
                    "'search' has " + text.length() + " characters, but may have " + most + " at most.");
        }
        return text;
    }
}
