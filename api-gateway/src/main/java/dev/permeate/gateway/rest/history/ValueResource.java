package dev.permeate.gateway.rest.history;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.history.HistoryQuery.Buckets;
import dev.permeate.contracts.history.HistoryQuery.Values;
import dev.permeate.contracts.history.MillisecondTime;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.history.History;
import dev.permeate.gateway.application.history.Pages;
import dev.permeate.gateway.rest.history.Cursor.Purpose;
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
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/units/{unit}/history")
public final class ValueResource {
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

    private final History history;
    private final HistoryReplies replies;
    private final Clock clock;

    ValueResource(History history, HistoryReplies replies, Clock clock) {
        this.history = history;
        this.replies = replies;
        this.clock = clock;
    }

    /**
     * Stored values, raw or in buckets.
     *
     * @param tags with commas; by default all
     * @param cursor the {@code next} of the page before
     * @param layout of a CSV file: wide has a column for each tag
     * @return one page, or the whole range as CSV
     */
    @GET
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    public Uni<HistoryView> getHistory(
            @RestPath String unit,
            @RestQuery List<String> tags,
            @RestQuery List<String> cursor,
            @RestQuery @Schema(implementation = CsvFile.Layout.class) List<String> layout,
            @BeanParam RangeParameters range,
            @BeanParam BucketParameters bucketing,
            @BeanParam FileParameters file,
            RoutingContext context) {
        Caller caller = Callers.of(context);
        Pages<Values, ValuePage> pages =
                history.values(caller, unit, () -> query(unit, tags, cursor, range, bucketing.buckets(range.zone())));
        Optional<CsvFile.Layout> shape = QueryParameters.choice("layout", layout, CsvFile.Layout.values());
        Optional<CsvFile<ValuePage>> csv = file.csv(range.zone())
                .map(dialect -> CsvFile.ofValues(
                        dialect,
                        shape.orElse(CsvFile.Layout.LONG),
                        pages.query(),
                        history.unitsOfMeasure(caller, unit)));
        if (shape.isPresent() && csv.isEmpty()) {
            throw QueryParameters.badParameter("'layout' needs format=csv.");
        }
        return replies.pageOrFile(context, pages, csv, ValueResource::series);
    }

    private Values query(
            String unit, List<String> tags, List<String> cursor, RangeParameters range, @Nullable Buckets buckets) {
        Optional<Cursor> at = Cursor.read(cursor, purpose(buckets));
        Span span = at.map(Cursor::range).orElseGet(() -> range.recent(Duration.ofHours(1), clock.millis()));
        Long start = at.map(Cursor::position).orElse(null);
        return new Values(
                unit, QueryParameters.distinct(tags), span, buckets, start, range.limit(10_000, Values.MAX_POINTS));
    }

    private static HistoryView series(Values query, ValuePage page) {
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
}
