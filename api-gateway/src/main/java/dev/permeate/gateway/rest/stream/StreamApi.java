package dev.permeate.gateway.rest.stream;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestQuery;

/** Declares the route that {@link StreamRoute} serves. */
@Path("/api/v2/stream")
interface StreamApi {
    /**
     * Server-sent events.
     *
     * @param units ids, with commas; by default all that the caller may see
     * @param tags only these in snapshots, with commas
     * @param every at most one snapshot of a unit in this time, such as 5s, up to 1h. A change of link comes at once
     */
    @GET
    @Produces("text/event-stream")
    @Operation(description = """
            The current state comes first: for each unit a `snapshot`, an `operation`, and an `alarm` for each condition
            that is retained, shelved or disabled. `ready` follows it. Forget what an earlier connection said of alarms.

            | Event | Data | When |
            |---|---|---|
            | `snapshot` | Snapshot | Each scan, and when the last one turns stale |
            | `operation` | Operation | It changes, or the link does. With `units`, also as the step's progress moves |
            | `alarm` | Alarm | A condition changes |
            | `ready` | Ready | The current state is complete |
            | `removed` | Removed | A unit has left the fleet |
            | `ping` | Ping | Every 5 s. `uptime_ms` runs on evenly when the clock is set |
            """)
    String stream(@RestQuery String units, @RestQuery String tags, @RestQuery String every);
}
