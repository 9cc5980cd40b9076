package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.AlarmState;
import dev.permeate.gateway.application.alarm.Alarms;
import dev.permeate.gateway.application.live.AlarmFilter;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.QueryParameters;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;

@Path("/api/v2/alarms")
public final class AlarmListResource {
    record AlarmList(List<AlarmState> alarms) {}

    private final Alarms alarms;

    AlarmListResource(Alarms alarms) {
        this.alarms = alarms;
    }

    /** On a worker thread, as a large fleet has tens of thousands of alarms. */
    @GET
    public AlarmList list(RoutingContext context) {
        return new AlarmList(alarms.list(
                Callers.of(context),
                QueryParameters.list(context, "unit"),
                () -> new AlarmFilter(
                        QueryParameters.flag(context, "all"), QueryParameters.flag(context, "set_aside"))));
    }
}
