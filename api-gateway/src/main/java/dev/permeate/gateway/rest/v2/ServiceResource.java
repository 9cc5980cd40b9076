package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.gateway.application.command.AutomationChanges;
import dev.permeate.gateway.application.command.ServiceRequest;
import dev.permeate.gateway.application.live.ServiceView;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.HttpCommand;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v2/units/{unit}/service")
public final class ServiceResource {
    private final Units units;
    private final AutomationChanges changes;

    ServiceResource(Units units, AutomationChanges changes) {
        this.units = units;
        this.changes = changes;
    }

    /** Whether a unit is in service, locked out or laid up. */
    @GET
    @NonBlocking
    public ServiceView getService(RoutingContext context, @RestPath String unit) {
        return ServiceView.of(units.findRestored(Callers.of(context), unit).automation());
    }

    /**
     * Lock a unit out, lay it up, or put it back in service (role operate). This is no substitute for a physical lock-out.
     *
     * @return the state is stored
     */
    @PUT
    @RequestBodySchema(ServiceRequest.class)
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<ServiceView> setService(RoutingContext context, @RestPath String unit) {
        return changes.setService(
                Callers.of(context),
                HttpCommand.sentAt(context.request()),
                unit,
                RequestBodies.read(context).map(body -> () -> request(JsonBody.parse(body))));
    }

    static ServiceRequest request(JsonBody body) {
        String name = body.only("state", "reason").text("state").orElse("");
        ServiceStatus.State state = Stream.of(ServiceStatus.State.values())
                .filter(known -> known.text().equals(name))
                .findFirst()
                .orElseThrow(() -> RefusedException.badRequest("'state' must be in_service, locked_out or laid_up"));
        return new ServiceRequest(state, body.text("reason").orElse(null));
    }
}
