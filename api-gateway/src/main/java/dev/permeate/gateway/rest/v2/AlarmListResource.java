package dev.permeate.gateway.rest.v2;

import static org.eclipse.microprofile.openapi.annotations.enums.ParameterIn.QUERY;
import static org.eclipse.microprofile.openapi.annotations.enums.SchemaType.BOOLEAN;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.gateway.application.alarm.Alarms;
import dev.permeate.gateway.application.live.AlarmFilter;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.QueryParameters;
import io.smallrye.common.annotation.Blocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;

@Path("/api/v2/alarms")
public final class AlarmListResource {
    record AlarmList(List<AlarmState> alarms) {}

    private final Alarms alarms;

    AlarmListResource(Alarms alarms) {
        this.alarms = alarms;
    }

    /** The retained alarms, most urgent first. They are by severity, then unacknowledged, then active, then newest first. */
    @GET
    @Blocking // A large fleet has tens of thousands of alarms.
    @Parameter(name = "unit", in = QUERY, description = "Ids, with commas; by default all that the caller may see")
    @Parameter(
            name = "all",
            in = QUERY,
            description = "Every condition, retained or not",
            schema = @Schema(type = BOOLEAN, defaultValue = "false"))
    @Parameter(
            name = "set_aside",
            in = QUERY,
            description = "Also those that are shelved or disabled",
            schema = @Schema(type = BOOLEAN, defaultValue = "false"))
    public AlarmList listAlarms(RoutingContext context) {
        return new AlarmList(alarms.list(
                Callers.of(context),
                QueryParameters.list(context, "unit"),
                () -> new AlarmFilter(
                        QueryParameters.flag(context, "all"), QueryParameters.flag(context, "set_aside"))));
    }
}
