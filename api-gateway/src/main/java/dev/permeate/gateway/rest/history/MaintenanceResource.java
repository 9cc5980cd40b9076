package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.HistoryQuery.MaintenanceDue;
import dev.permeate.contracts.history.Maintenance;
import dev.permeate.gateway.application.command.Commands;
import dev.permeate.gateway.application.history.Upkeep;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;

@Path("/api/v2/units/{unit}/maintenance")
public final class MaintenanceResource {
    private final Upkeep upkeep;
    private final Clock clock;

    MaintenanceResource(Upkeep upkeep, Clock clock) {
        this.upkeep = upkeep;
        this.clock = clock;
    }

    /**
     * What is due, and the service log.
     *
     * @param limit the most entries of the log
     */
    @GET
    public Uni<Maintenance> getMaintenance(
            @RestPath String unit,
            @RestQuery @Schema(type = SchemaType.INTEGER, minimum = "1") List<String> limit,
            RoutingContext context) {
        return upkeep.read(
                Callers.of(context),
                unit,
                () -> RangeParameters.limit(limit, MaintenanceDue.DEFAULT_LIMIT, MaintenanceDue.MAX_LIMIT));
    }

    /**
     * Record that a job has been done (role operate). Cleaning the membrane also resets its baseline.
     *
     * @return what is due now
     */
    @POST
    @Path("{item}/done")
    @Parameter(
            name = "Idempotency-Key",
            in = ParameterIn.HEADER,
            description = "The same key from the same user for the same item gives the same entry",
            schema = @Schema(minLength = 1, maxLength = Commands.MAX_KEY_CHARS))
    @RequestBodySchema(Upkeep.WorkReport.class)
    public Uni<Maintenance> recordMaintenance(@RestPath String unit, @RestPath String item, RoutingContext context) {
        return upkeep.done(
                Callers.of(context),
                unit,
                item,
                context.request().getHeader("Idempotency-Key"),
                RequestBodies.read(context)
                        .map(body -> report(JsonBody.parse(body).only("note", "time"))));
    }

    private Upkeep.WorkReport report(JsonBody body) {
        Instant time = Times.parse("time", body.text("time").stream().toList(), clock.millis(), null)
                .map(Instant::ofEpochMilli)
                .orElse(null);
        return new Upkeep.WorkReport(body.text("note").orElse(null), time);
    }
}
