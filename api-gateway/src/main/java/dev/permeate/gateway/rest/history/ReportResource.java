package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.ProductionPage;
import dev.permeate.contracts.history.ReportPeriod;
import dev.permeate.contracts.history.Span;
import dev.permeate.gateway.application.history.History;
import dev.permeate.gateway.application.history.Pages;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.QueryParameters;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestQuery;

@Path("/api/v2/reports/production")
public final class ReportResource {
    /** So that history reads a page while the one before is sent. */
    private static final int PAGES_AHEAD = 2;

    /** @param rows by unit, and then by period */
    record ProductionRows(List<ProductionRow> rows) {}

    private final History history;
    private final Clock clock;

    ReportResource(History history, Clock clock) {
        this.history = history;
        this.clock = clock;
    }

    /**
     * What each unit made in each day, week or month. Without {@code from}, it covers the last 30 days, 12 weeks or 12 months.
     *
     * @param unit ids, with commas; by default all that the caller may see
     * @param period month by default
     */
    @GET
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    public Uni<ProductionRows> getProductionReport(
            @RestQuery List<String> unit,
            @RestQuery @Schema(implementation = ReportPeriod.class) List<String> period,
            @BeanParam RangeParameters range,
            @BeanParam FileParameters file,
            RoutingContext context) {
        Pages<HistoryQuery.Production, ProductionPage> pages =
                history.production(Callers.of(context), QueryParameters.distinct(unit), () -> query(period, range));
        Multi<ProductionPage> all = pages.all().emitOn(Infrastructure.getDefaultWorkerPool(), PAGES_AHEAD);
        Uni<Void> sent = file.csv(range.zone())
                .map(dialect -> CsvDownload.send(context.response(), ProductionRow.file(dialect), all))
                .orElseGet(() -> sendJson(context, all));
        return sent.chain(() -> Uni.createFrom().nullItem());
    }

    private HistoryQuery.Production query(List<String> given, RangeParameters range) {
        ReportPeriod period =
                QueryParameters.choice("period", given, ReportPeriod.values()).orElse(ReportPeriod.MONTH);
        ZoneId zone = Objects.requireNonNullElse(range.zone(), ZoneOffset.UTC);
        Span span = range.ending(
                clock.millis(),
                end -> period.startOf(LocalDate.ofInstant(Instant.ofEpochMilli(end - 1), zone))
                        .minus(period == ReportPeriod.DAY ? 29 : 11, period.unit())
                        .atStartOfDay(zone)
                        .toInstant()
                        .toEpochMilli());
        if (!HistoryQuery.Production.fits(span, period)) {
            throw new Refusal.Invalid(
                            "bad_range",
                            "A report covers " + HistoryQuery.Production.MAX_PERIODS
                                    + " periods at most. Shorten the range, or lengthen 'period'.")
                    .exception();
        }
        return new HistoryQuery.Production(null, span, period, zone, null);
    }

    /** Each page is a JSON list, whose brackets are left off. */
    private static Uni<Void> sendJson(RoutingContext context, Multi<ProductionPage> pages) {
        return PagedReply.send(
                context.response(),
                pages,
                (page, first) -> {
                    byte[] list =
                            ApiJson.write(ProductionRow.of(page, Times::format).toList());
                    if (first) {
                        context.response().putHeader("Content-Type", ApiJson.MEDIA_TYPE);
                    }
                    return Buffer.buffer(list.length + 16)
                            .appendString(first ? "{\"rows\":[" : page.units().isEmpty() ? "" : ",")
                            .appendBytes(list, 1, list.length - 2);
                },
                "]}");
    }
}
