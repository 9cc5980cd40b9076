package dev.permeate.gateway.rest.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.AlarmStatistics;
import dev.permeate.contracts.history.EventPage;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.HistoryQuery.Buckets;
import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.contracts.history.MillisecondTime;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.message.Event;
import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.history.History;
import dev.permeate.gateway.application.history.Pages;
import dev.permeate.gateway.rest.history.Cursor.Purpose;
import dev.permeate.gateway.rest.history.RangeParameters.Order;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import dev.permeate.gateway.rest.http.QueryParameters;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** The routes about the past. Those that can give megabytes are {@code @Blocking}, so that a worker thread writes the JSON. */
@Path("/api/v2")
public final class HistoryResource {
    /** @param staleAfterMs raw points further apart than this have a gap between them */
    record HistoryView(
            String unit,
            @MillisecondTime Instant from,
            @MillisecondTime Instant to,
            @Nullable Aggregate aggregate,
            int staleAfterMs,
            Map<String, List<SeriesPoint>> series,
            @Nullable String next) {}

    /** @param missingMs with gaps=true: for how long the bucket had no Good value */
    record SeriesPoint(
            @MillisecondTime Instant time,
            @Nullable Object value,
            Status status,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Long missingMs) {
        SeriesPoint(ValuePage.Point point) {
            this(Instant.ofEpochMilli(point.time()), point.value(), point.status(), point.missingMs());
        }
    }

    record EventList(
            List<EventPage.JournalEntry> events, @Nullable String next) {}

    record RunList(List<LoggedRun> runs, @Nullable String next) {}

    private final History history;
    private final Clock clock;

    HistoryResource(History history, Clock clock) {
        this.history = history;
        this.clock = clock;
    }

    /**
     * Stored values, raw or in buckets.
     *
     * @param tags with commas; by default all
     * @param cursor the {@code next} of the page before
     * @return one page, or the whole range as CSV
     */
    @GET
    @Path("units/{unit}/history")
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    @Blocking
    public Uni<RestResponse<HistoryView>> getHistory(
            @RestPath String unit,
            @RestQuery List<String> tags,
            @RestQuery List<String> cursor,
            @BeanParam RangeParameters range,
            @BeanParam BucketParameters bucketing,
            @BeanParam FileParameters file,
            RoutingContext context) {
        Caller caller = begin(context);
        Pages<HistoryQuery.Values, ValuePage> pages = history.values(caller, unit, () -> {
            Buckets buckets = bucketing.buckets();
            Optional<Cursor> at = Cursor.read(cursor, purpose(buckets));
            return new HistoryQuery.Values(
                    unit,
                    distinct(tags),
                    at.map(Cursor::range).orElseGet(() -> range.recent(Duration.ofHours(1), clock.millis())),
                    buckets,
                    at.map(Cursor::position).orElse(null),
                    range.limit(10_000, HistoryQuery.Values.MAX_POINTS));
        });
        Optional<CsvFile<ValuePage>> csv = file.csv()
                .map(dialect -> CsvFile.ofValues(dialect, pages.query(), history.unitsOfMeasure(caller, unit)));
        return reply(context, pages, csv, HistoryResource::series);
    }

    /**
     * The journal.
     *
     * @param unit ids, with commas; by default all that the caller may see
     * @param kind of alarm, command, write, mode, link, run, notification and (for an admin) access, with commas
     * @param search words that must all be in an event's message, comment, user or unit, in upper or lower case
     * @param cursor the {@code next} of the page before
     * @return one page, or the whole range as CSV
     */
    @GET
    @Path("events")
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    @Blocking
    public Uni<RestResponse<EventList>> listEvents(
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
        return reply(
                context,
                history.events(
                        begin(context),
                        distinct(unit),
                        () -> new History.EventFilter(kinds(kind), words(search), slice.get())),
                file.csv().map(CsvFile::ofEvents),
                (query, page) ->
                        new EventList(page.events(), Cursor.after(page.next(), Purpose.EVENTS, query.slice())));
    }

    /**
     * The alarm rate, and the most frequent and longest standing alarms.
     *
     * @param unit ids, with commas; by default all that the caller may see
     */
    @GET
    @Path("alarms/statistics")
    public Uni<AlarmStatistics> getAlarmStatistics(
            @RestQuery List<String> unit, @BeanParam RangeParameters range, RoutingContext context) {
        return history.alarmStatistics(
                begin(context),
                distinct(unit),
                () -> range.recent(Duration.ofDays(1), clock.millis()),
                () -> range.limit(10, HistoryQuery.Alarms.MAX_LIMIT));
    }

    /**
     * The run log, newest first.
     *
     * @param cursor the {@code next} of the page before
     * @return one page, or the whole range as CSV
     */
    @GET
    @Path("units/{unit}/runs")
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    @Blocking
    public Uni<RestResponse<RunList>> listRuns(
            @RestPath String unit,
            @RestQuery @Schema(implementation = Order.class) List<String> order,
            @RestQuery List<String> cursor,
            @BeanParam RangeParameters range,
            @BeanParam FileParameters file,
            RoutingContext context) {
        Supplier<Slice> slice = () -> range.slice(
                Cursor.read(cursor, Purpose.RUNS),
                QueryParameters.choice("order", order, Order.values()).orElse(Order.DESC),
                range.limit(100, HistoryQuery.Runs.MAX_LIMIT),
                clock.millis());
        return reply(
                context,
                history.runs(begin(context), unit, slice),
                file.csv().map(dialect -> CsvFile.ofRuns(dialect, unit)),
                (query, page) -> new RunList(page.runs(), Cursor.after(page.next(), Purpose.RUNS, query.slice())));
    }

    /** An estimate of the membrane's health. */
    @GET
    @Path("units/{unit}/membrane")
    public Uni<MembraneHealth> getMembrane(@RestPath String unit, RoutingContext context) {
        return history.membrane(begin(context), unit);
    }

    /**
     * Begin a new baseline (role tune).
     *
     * @param from when it begins: a time, a date, now, or relative like -24h
     * @return the new estimate
     */
    @POST
    @Path("units/{unit}/membrane/reset")
    public Uni<MembraneHealth> resetMembrane(
            @RestPath String unit, @RestQuery List<String> from, RoutingContext context) {
        RequestBodies.discard(context);
        return history.resetMembrane(
                begin(context),
                unit,
                () -> Times.parse("from", from, clock.millis()).map(Instant::ofEpochMilli));
    }

    private static Caller begin(RoutingContext context) {
        if (HttpMethod.HEAD.equals(context.request().method())) {
            // Quarkus would run the whole query or download, and throw the result away.
            throw ErrorReplies.methodNotAllowed(context);
        }
        context.response().putHeader("Cache-Control", "no-store");
        return Callers.of(context);
    }

    private static <Q extends HistoryQuery, P, R> Uni<RestResponse<R>> reply(
            RoutingContext context, Pages<Q, P> pages, Optional<CsvFile<P>> csv, BiFunction<Q, P, R> json) {
        return csv.isPresent()
                ? CsvDownload.send(context.response(), csv.get(), pages.all())
                : pages.first().map(page -> RestResponse.ok(json.apply(pages.query(), page), ApiJson.MEDIA_TYPE));
    }

    private static HistoryView series(HistoryQuery.Values query, ValuePage page) {
        Map<String, List<SeriesPoint>> series = new LinkedHashMap<>();
        page.series()
                .forEach((tag, points) ->
                        series.put(tag, points.stream().map(SeriesPoint::new).toList()));
        return new HistoryView(
                query.unit(),
                Instant.ofEpochMilli(query.range().from()),
                Instant.ofEpochMilli(query.range().to()),
                query.buckets() == null ? null : query.buckets().aggregate(),
                page.staleAfterMs(),
                series,
                page.next() == null
                        ? null
                        : new Cursor(purpose(query.buckets()), query.range(), page.next(), 0).text());
    }

    private static Purpose purpose(@Nullable Buckets buckets) {
        return buckets == null ? Purpose.SCANS : Purpose.BUCKETS;
    }

    private static List<String> distinct(List<String> given) {
        return QueryParameters.items(given).stream().distinct().toList();
    }

    private static Set<Event.Kind> kinds(List<String> given) {
        return distinct(given).stream()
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
