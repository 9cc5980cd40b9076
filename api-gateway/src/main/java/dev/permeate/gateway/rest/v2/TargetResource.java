package dev.permeate.gateway.rest.v2;

import dev.permeate.gateway.application.command.AutomationChanges;
import dev.permeate.gateway.application.live.TargetView;
import dev.permeate.gateway.application.live.Until;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.HttpCommand;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v2/units/{unit}/run/until")
public final class TargetResource {
    private final AutomationChanges changes;

    TargetResource(AutomationChanges changes) {
        this.changes = changes;
    }

    /**
     * Set or replace the target of the run under way (role operate). The run may have been started at the panel.
     *
     * @return the target is stored
     */
    @PUT
    @RequestBodySchema(Until.class)
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "409", description = "No run or start is under way")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<TargetView> setTarget(RoutingContext context, @RestPath String unit) {
        return changes.setTarget(
                Callers.of(context),
                HttpCommand.sentAt(context.request()),
                unit,
                RequestBodies.read(context).map(body -> () -> until(JsonBody.parse(body))));
    }

    /**
     * Remove the target of the run under way (role operate). The run goes on.
     *
     * @return the run has no target
     */
    @DELETE
    @APIResponse(responseCode = "204")
    @APIResponse(responseCode = "409", description = "No run or start is under way")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<Void> removeTarget(RoutingContext context, @RestPath String unit) {
        return changes.removeTarget(Callers.of(context), HttpCommand.sentAt(context.request()), unit);
    }

    static Until until(JsonBody body) {
        body.only("litres", "gallons", "duration", "tank_level");
        return new Until(
                body.number("litres").orElse(null),
                body.number("gallons").orElse(null),
                body.text("duration").orElse(null),
                body.number("tank_level").orElse(null));
    }
}
