package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.MembraneHealth;
import dev.permeate.gateway.application.history.History;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;

@Path("/api/v2/units/{unit}/membrane")
public final class MembraneResource {
    private final History history;
    private final Clock clock;

    MembraneResource(History history, Clock clock) {
        this.history = history;
        this.clock = clock;
    }

    /** An estimate of the membrane's health. */
    @GET
    public Uni<MembraneHealth> getMembrane(@RestPath String unit, RoutingContext context) {
        return history.membrane(Callers.of(context), unit);
    }

    /**
     * Begin a new baseline (role tune).
     *
     * @param from when it begins: a time, a date, now, or relative like -24h
     * @param timezone that of a date, such as Europe/Berlin
     * @return the new estimate
     */
    @POST
    @Path("reset")
    public Uni<MembraneHealth> resetMembrane(
            @RestPath String unit,
            @RestQuery List<String> from,
            @RestQuery List<String> timezone,
            RoutingContext context) {
        RequestBodies.discard(context);
        return history.resetMembrane(
                Callers.of(context),
                unit,
                () -> Times.parse("from", from, clock.millis(), Times.zone(timezone))
                        .map(Instant::ofEpochMilli));
    }
}
