package dev.permeate.gateway.rest.v2;

import dev.permeate.gateway.application.system.SystemStatus;
import dev.permeate.gateway.rest.http.Callers;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;

@Path("/api/v2/system")
public final class SystemResource {
    private final SystemStatus system;

    SystemResource(SystemStatus system) {
        this.system = system;
    }

    @GET
    public SystemStatus.SystemView system(RoutingContext context) {
        return system.describe(Callers.of(context));
    }
}
