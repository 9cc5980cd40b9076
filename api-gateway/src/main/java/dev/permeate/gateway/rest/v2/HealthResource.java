package dev.permeate.gateway.rest.v2;

import dev.permeate.gateway.application.system.SystemHealth;
import dev.permeate.gateway.application.system.SystemStatus;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.jboss.resteasy.reactive.RestResponse;

/** Needs no login, so it gives the verdict and none of the reasons. */
@Path("/api/health")
public final class HealthResource {
    record Verdict(SystemHealth.Level status) {}

    private final SystemStatus system;

    HealthResource(SystemStatus system) {
        this.system = system;
    }

    @GET
    @NonBlocking
    public RestResponse<Verdict> health() {
        SystemHealth.Level level = system.verdict();
        return RestResponse.status(
                level == SystemHealth.Level.UNHEALTHY
                        ? RestResponse.Status.SERVICE_UNAVAILABLE
                        : RestResponse.Status.OK,
                new Verdict(level));
    }
}
