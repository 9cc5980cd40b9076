package dev.permeate.gateway.rest.manage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.gateway.application.fleet.EditConditions;
import dev.permeate.gateway.application.fleet.Tuning;
import dev.permeate.gateway.rest.http.Callers;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v2/units/{unit}/parameters")
public final class ParameterResource {
    private final Tuning tuning;

    ParameterResource(Tuning tuning) {
        this.tuning = tuning;
    }

    /** A unit's parameters, with their defaults and limits. */
    @GET
    @NonBlocking
    public Tuning.UnitParameters getParameters(RoutingContext context, @RestPath String unit) {
        return tuning.read(Callers.of(context), unit);
    }

    /** Change some parameters (role tune). The body has their new values by name, and null puts the default back. */
    @PATCH
    @RequestBodySchema(JsonNode.class)
    public Uni<Tuning.UnitParameters> changeParameters(
            RoutingContext context, @RestPath String unit, @RestHeader("If-Match") @Nullable String ifMatch) {
        return tuning.change(
                Callers.of(context),
                unit,
                () -> new EditConditions(EditParameters.revisions(ifMatch), false, false, false),
                FleetReplies.jsonBody(context));
    }
}
