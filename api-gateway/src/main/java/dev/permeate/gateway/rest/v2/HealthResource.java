package dev.permeate.gateway.rest.v2;

import dev.permeate.gateway.application.system.SystemHealth;
import dev.permeate.gateway.application.system.SystemStatus;
import dev.permeate.gateway.rest.http.ApiJson;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;

/** Needs no login, so it gives the verdict and none of the reasons. */
@Path("/api/health")
public final class HealthResource {
    record HealthView(SystemHealth.Level status) {}

    private final SystemStatus system;

    HealthResource(SystemStatus system) {
        this.system = system;
    }

    /**
     * Whether the system works.
     *
     * @return healthy, or degraded by a dead link, a missing service or a problem that /api/v2/system names
     */
    @GET
    @NonBlocking
    @APIResponse(responseCode = "200")
    @APIResponse(
            responseCode = "503",
            description = "Unhealthy, since the gateway does not hear from Kafka",
            content = @Content(mediaType = ApiJson.MEDIA_TYPE, schema = @Schema(implementation = HealthView.class)))
    public RestResponse<HealthView> getHealth() {
        SystemHealth.Level level = system.verdict();
        return RestResponse.status(
                level == SystemHealth.Level.UNHEALTHY
                        ? RestResponse.Status.SERVICE_UNAVAILABLE
                        : RestResponse.Status.OK,
                new HealthView(level));
    }
}
