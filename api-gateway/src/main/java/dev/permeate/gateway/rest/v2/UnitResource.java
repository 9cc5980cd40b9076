package dev.permeate.gateway.rest.v2;

import dev.permeate.gateway.application.live.DiagnosticsView;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.rest.http.Callers;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v2/units")
public final class UnitResource {
    record UnitList(List<UnitSummary> units) {}

    private final Units units;

    UnitResource(Units units) {
        this.units = units;
    }

    /** The caller's units, in the fleet file's order. */
    @GET
    @Blocking // It may parse a snapshot of every unit.
    public UnitList listUnits(RoutingContext context) {
        return new UnitList(
                units.list(Callers.of(context)).stream().map(UnitSummary::of).toList());
    }

    /** A unit's values and what it is doing. */
    @GET
    @Path("{unit}")
    @NonBlocking
    public UnitView getUnit(RoutingContext context, @RestPath String unit) {
        return UnitView.of(units.find(Callers.of(context), unit));
    }

    /** A unit's tags, commands and run steps, and its own parameters. */
    @GET
    @Path("{unit}/profile")
    @NonBlocking
    public ProfileView getProfile(RoutingContext context, @RestPath String unit) {
        return ProfileView.of(units.find(Callers.of(context), unit).unit());
    }

    /** The counters and latency of a unit's link. They are counted since the poller took the unit up. */
    @GET
    @Path("{unit}/diagnostics")
    @NonBlocking
    public DiagnosticsView getDiagnostics(RoutingContext context, @RestPath String unit) {
        return DiagnosticsView.of(units.find(Callers.of(context), unit));
    }
}
