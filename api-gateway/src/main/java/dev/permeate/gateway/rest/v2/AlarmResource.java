package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.AlarmAction;
import dev.permeate.contracts.message.AlarmState;
import dev.permeate.contracts.message.Named;
import dev.permeate.gateway.application.alarm.Alarms;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.QueryParameters;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v2/units/{unit}/alarms/{id}")
public final class AlarmResource {
    private final Alarms alarms;

    AlarmResource(Alarms alarms) {
        this.alarms = alarms;
    }

    /** One condition. */
    @GET
    @NonBlocking
    public AlarmState getAlarm(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return alarms.find(Callers.of(context), unit, id);
    }

    /**
     * Act on a condition (role alarms; configure to enable or disable).
     *
     * @return the new state
     */
    @POST
    @Path("{action}")
    @RequestBodySchema(Alarms.Details.class)
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "409", description = "Refused; code is the OPC UA Part 9 result")
    public Uni<AlarmState> actOnAlarm(
            RoutingContext context,
            @RestPath String unit,
            @RestPath String id,
            @RestPath @Schema(implementation = AlarmAction.Kind.class) String action) {
        AlarmAction.Kind kind = kind(action);
        return alarms.act(
                Callers.of(context),
                unit,
                id,
                kind,
                RequestBodies.read(context).map(body -> details(kind, JsonBody.parse(body))));
    }

    private static AlarmAction.Kind kind(String action) {
        return Arrays.stream(AlarmAction.Kind.values())
                .filter(kind -> kind.text().equals(action))
                .findFirst()
                .orElseThrow(() -> new Refusal.NotFound(
                                "unknown_action",
                                "There is no action '" + action + "'; there are "
                                        + Arrays.stream(AlarmAction.Kind.values())
                                                .map(Named::text)
                                                .collect(Collectors.joining(", ")))
                        .exception());
    }

    static Alarms.Details details(AlarmAction.Kind kind, JsonBody body) {
        JsonBody fields = kind == AlarmAction.Kind.SHELVE
                ? body.only("comment", "event_id", "duration")
                : body.only("comment", "event_id");
        String comment = fields.text("comment").orElse(null);
        Duration duration = fields.text("duration")
                .map(text -> QueryParameters.duration("duration", text))
                .orElse(null);
        return new Alarms.Details(comment, fields.text("event_id").orElse(null), duration);
    }
}
