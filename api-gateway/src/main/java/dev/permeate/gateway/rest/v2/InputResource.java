package dev.permeate.gateway.rest.v2;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.gateway.application.input.Inputs;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v2/units/{unit}/inputs/{name}")
public final class InputResource {
    private final Inputs inputs;

    InputResource(Inputs inputs) {
        this.inputs = inputs;
    }

    /**
     * Send the present value of an input, such as a tank's level (role operate).
     *
     * @return the value is stored, and shows in the unit's next scan
     */
    @PUT
    @RequestBodySchema(Inputs.NewInputValue.class)
    @APIResponse(responseCode = "200")
    @APIResponse(
            responseCode = "400",
            description = "The value is no number, or the input takes its values from a unit")
    @APIResponse(responseCode = "404", description = "There is no such unit or input")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<Inputs.SentInput> sendInput(RoutingContext context, @RestPath String unit, @RestPath String name) {
        return inputs.send(
                Callers.of(context), unit, name, RequestBodies.read(context).map(body -> value(JsonBody.parse(body))));
    }

    static Inputs.NewInputValue value(JsonBody body) {
        JsonNode node = body.only("value")
                .field("value")
                .orElseThrow(() -> RefusedException.badRequest("The body needs a value, such as {\"value\": 62.5}"));
        if (!node.isNumber()) {
            throw new Refusal.Invalid("invalid_value", "An input's value must be a number, without quotes").exception();
        }
        return new Inputs.NewInputValue(node.doubleValue());
    }
}
