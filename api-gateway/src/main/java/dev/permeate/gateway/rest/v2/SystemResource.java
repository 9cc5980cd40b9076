package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.TargetAnswer;
import dev.permeate.gateway.application.command.AutomationChanges;
import dev.permeate.gateway.application.notification.Notifications;
import dev.permeate.gateway.application.system.SystemStatus;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;

/** The routes that are about the whole system, and about no unit. */
@Path("/api/v2")
public final class SystemResource {
    /** @param id the id that the targets were sent, and the journal's {@code notification_id} */
    record NotificationTest(String id, List<TargetAnswer> targets) {}

    /** @param units those whose schedules had been held */
    record ResumedUnits(List<String> units) {}

    private final AutomationChanges automation;
    private final SystemStatus system;
    private final Notifications notifications;

    SystemResource(SystemStatus system, Notifications notifications, AutomationChanges automation) {
        this.automation = automation;
        this.system = system;
        this.notifications = notifications;
    }

    /** After a backup was restored, resume the schedules of every unit that the caller may operate. */
    @POST
    @Path("schedules/resume")
    public Uni<ResumedUnits> resumeAllSchedules(RoutingContext context) {
        RequestBodies.discard(context);
        return automation.resumeAllSchedules(Callers.of(context)).map(ResumedUnits::new);
    }

    /** Every service replica and every link. */
    @GET
    @Path("system")
    public SystemStatus.SystemView getSystem(RoutingContext context) {
        return system.describe(Callers.of(context));
    }

    /**
     * Send a test to every notification target, and say what each answered. It needs the role admin on every unit, and is
     * journalled. Each target is tried once, whatever its filters, and has 10 s to answer. A gateway allows 3 tests at once
     * and then one every 10 s, and answers 429 beyond that.
     *
     * @return what the targets answered, whether or not they took the test
     */
    @POST
    @Path("notifications/test")
    @APIResponse(responseCode = "200")
    @APIResponse(responseCode = "503", description = "Nothing was sent, since Kafka cannot be reached: not_sent")
    @APIResponse(responseCode = "504", ref = "OutcomeUnknown")
    public Uni<NotificationTest> testNotifications(RoutingContext context) {
        return notifications
                .test(
                        Callers.of(context),
                        RequestBodies.read(context)
                                .map(body -> JsonBody.parse(body).only()))
                .map(result -> new NotificationTest(result.notificationId(), result.targets()));
    }
}
