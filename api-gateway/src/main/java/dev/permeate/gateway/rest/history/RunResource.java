package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.LoggedRun;
import dev.permeate.contracts.history.Slice;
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
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/units/{unit}/runs")
public final class RunResource {
    record RunList(List<LoggedRun> runs, @Nullable String next) {}

    private final History history;
    private final HistoryReplies replies;
    private final Clock clock;

    RunResource(History history, HistoryReplies replies, Clock clock) {
        this.history = history;
        this.replies = replies;
        this.clock = clock;
    }

    /**
     * The run log, newest first.
     *
     * @param cursor the {@code next} of the page before
     * @return one page, or the whole range as CSV
     */
    @GET
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    public Uni<RunList> listRuns(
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
        return replies.pageOrFile(
                context,
                history.runs(Callers.of(context), unit, slice),
                file.csv(range.zone()).map(dialect -> CsvFile.ofRuns(dialect, unit)),
                (query, page) -> new RunList(page.runs(), Cursor.after(page.next(), Purpose.RUNS, query.slice())));
    }
}
