package dev.permeate.gateway.rest.v2;

import dev.permeate.gateway.application.live.DiagnosticsView;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.rest.http.Callers;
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

    /** On a worker thread, as it may parse a snapshot of every unit. */
    @GET
    public UnitList list(RoutingContext context) {
        return new UnitList(
                units.list(Callers.of(context)).stream().map(UnitSummary::of).toList());
    }

    @GET
    @Path("{unit}")
    @NonBlocking
    public UnitView unit(RoutingContext context, @RestPath String unit) {
        return UnitView.of(units.find(Callers.of(context), unit));
    }

    @GET
    @Path("{unit}/profile")
    @NonBlocking
    public ProfileView profile(RoutingContext context, @RestPath String unit) {
        return ProfileView.of(units.find(Callers.of(context), unit).unit());
    }

    @GET
    @Path("{unit}/diagnostics")
    @NonBlocking
    public DiagnosticsView diagnostics(RoutingContext context, @RestPath String unit) {
        return DiagnosticsView.of(units.find(Callers.of(context), unit));
    }
}
