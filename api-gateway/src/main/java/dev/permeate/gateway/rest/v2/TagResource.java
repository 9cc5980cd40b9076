package dev.permeate.gateway.rest.v2;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.gateway.application.command.TagWrites;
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

@Path("/api/v2/units/{unit}/tags/{tag}")
public final class TagResource {
    private final TagWrites writes;

    TagResource(TagWrites writes) {
        this.writes = writes;
    }

    /**
     * Write a tag once and read it back (the role of the tag's write class).
     *
     * @return the PLC confirmed the write
     */
    @PUT
    @RequestBodySchema(TagWrites.NewValue.class)
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "400", description = "A wrong type or range, or a read-only tag")
    @APIResponse(responseCode = "409", ref = "Conflict")
    @APIResponse(responseCode = "502", description = "The PLC answered with an exception")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<TagWrites.Written> writeTag(RoutingContext context, @RestPath String unit, @RestPath String tag) {
        return writes.write(
                Callers.of(context),
                unit,
                tag,
                RequestBodies.read(context).map(body -> () -> value(JsonBody.parse(body))));
    }

    public static TagWrites.NewValue value(JsonBody body) {
        JsonNode node = body.only("value", "nearest")
                .field("value")
                .orElseThrow(() -> RefusedException.badRequest("The body needs a value, such as {\"value\": 5}"));
        boolean nearest = body.flag("nearest");
        Object value = switch (node.getNodeType()) {
            case BOOLEAN -> node.booleanValue();
            case STRING -> node.textValue();
            case NUMBER -> number(node);
            default -> throw invalid("A value must be a number, true, false or a string");
        };
        return new TagWrites.NewValue(value, nearest);
    }

    private static Number number(JsonNode node) {
        if (node.isIntegralNumber()) {
            return node.canConvertToLong() ? (Number) node.longValue() : node.bigIntegerValue();
        }
        if (!Double.isFinite(node.doubleValue())) {
            throw invalid("The number is too large for any tag");
        }
        return node.doubleValue();
    }

    private static RefusedException invalid(String reason) {
        return new Refusal.Invalid("invalid_value", reason).exception();
    }
}
