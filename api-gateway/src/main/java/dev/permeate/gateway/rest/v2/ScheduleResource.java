package dev.permeate.gateway.rest.v2;

import dev.permeate.gateway.application.command.AutomationChanges;
import dev.permeate.gateway.application.command.ScheduleRequest;
import dev.permeate.gateway.application.live.LiveUnit;
import dev.permeate.gateway.application.live.ScheduleList;
import dev.permeate.gateway.application.live.ScheduleView;
import dev.permeate.gateway.application.live.Units;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.HttpCommand;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBodySchema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestPath;

@Path("/api/v2/units/{unit}/schedules")
public final class ScheduleResource {
    private final Units units;
    private final AutomationChanges changes;

    ScheduleResource(Units units, AutomationChanges changes) {
        this.units = units;
        this.changes = changes;
    }

    /** A unit's schedules, with their next times. */
    @GET
    @NonBlocking
    public ScheduleList listSchedules(RoutingContext context, @RestPath String unit) {
        LiveUnit live = units.findRestored(Callers.of(context), unit);
        return ScheduleList.of(live.unit(), live.automation());
    }

    /** One schedule. */
    @GET
    @Path("{id}")
    @NonBlocking
    public ScheduleView getSchedule(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return listSchedules(context, unit).find(id);
    }

    /**
     * Add or replace a schedule (role operate).
     *
     * @param id up to 64 letters, digits, - and _
     * @return the schedule is stored
     */
    @PUT
    @Path("{id}")
    @RequestBodySchema(ScheduleRequest.class)
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "409", description = "The fleet file does not allow schedules: not_unattended")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<ScheduleView> saveSchedule(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return changes.saveSchedule(
                Callers.of(context),
                HttpCommand.sentAt(context.request()),
                unit,
                id,
                RequestBodies.read(context).map(body -> () -> request(JsonBody.parse(body))));
    }

    /**
     * Delete a schedule (role operate). A run that it started goes on to its target.
     *
     * @return the schedule is gone
     */
    @DELETE
    @Path("{id}")
    @APIResponse(responseCode = "204")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<Void> deleteSchedule(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return changes.deleteSchedule(Callers.of(context), HttpCommand.sentAt(context.request()), unit, id);
    }

    /**
     * Leave out a schedule's next time (role operate). Repeating this changes nothing.
     *
     * @return the schedule, with that time in skipped
     */
    @POST
    @Path("{id}/skip")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<ScheduleView> skipSchedule(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return changes.skipSchedule(Callers.of(context), HttpCommand.sentAt(context.request()), unit, id, true);
    }

    /**
     * Take a skip back (role operate).
     *
     * @return the schedule
     */
    @DELETE
    @Path("{id}/skip")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<ScheduleView> unskipSchedule(RoutingContext context, @RestPath String unit, @RestPath String id) {
        return changes.skipSchedule(Callers.of(context), HttpCommand.sentAt(context.request()), unit, id, false);
    }

    /**
     * Let the schedules run again after a backup was restored (role operate).
     *
     * @return the schedules
     */
    @POST
    @Path("resume")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "503", ref = "NotSent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<ScheduleList> resumeSchedules(RoutingContext context, @RestPath String unit) {
        RequestBodies.discard(context);
        return changes.resumeSchedules(Callers.of(context), HttpCommand.sentAt(context.request()), unit);
    }

    static ScheduleRequest request(JsonBody body) {
        body.only("command", "at", "days", "zone", "idle", "until", "when");
        return new ScheduleRequest(
                body.text("command")
                        .orElseThrow(() -> RefusedException.badRequest("A schedule needs a command: start or flush")),
                body.text("at").orElse(null),
                body.texts("days").orElse(null),
                body.text("zone").orElse(null),
                body.text("idle").orElse(null),
                body.object("until").map(TargetResource::until).orElse(null),
                body.text("when").orElse(null));
    }
}
