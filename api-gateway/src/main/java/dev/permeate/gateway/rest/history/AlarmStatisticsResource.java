package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.AlarmStatistics;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.gateway.application.history.History;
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
import java.util.List;
import org.jboss.resteasy.reactive.RestQuery;

@Path("/api/v2/alarms/statistics")
public final class AlarmStatisticsResource {
    private final History history;
    private final Clock clock;

    AlarmStatisticsResource(History history, Clock clock) {
        this.history = history;
        this.clock = clock;
    }

    /**
     * The alarm rate, and the most frequent and longest standing alarms.
     *
     * @param unit ids, with commas; by default all that the caller may see
     */
    @GET
    @Produces({ApiJson.MEDIA_TYPE, CsvDownload.MEDIA_TYPE})
    public Uni<AlarmStatistics> getAlarmStatistics(
            @RestQuery List<String> unit,
            @BeanParam RangeParameters range,
            @BeanParam FileParameters file,
            RoutingContext context) {
        Uni<AlarmStatistics> statistics = history.alarmStatistics(
                Callers.of(context),
                QueryParameters.distinct(unit),
                () -> range.recent(Duration.ofDays(1), clock.millis()),
                () -> range.limit(10, HistoryQuery.Alarms.MAX_LIMIT));
        return file.csv(range.zone())
                .map(dialect -> CsvDownload.send(
                                context.response(), CsvFile.ofAlarmStatistics(dialect), statistics.toMulti())
                        .chain(() -> Uni.createFrom().<AlarmStatistics>nullItem()))
                .orElse(statistics);
    }
}
