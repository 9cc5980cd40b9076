package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.TargetAnswer;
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

/** The routes that are about the whole system, and about no unit. */
@Path("/api/v2")
public final class SystemResource {
    record TestView(String id, List<TargetAnswer> targets) {}

    private final SystemStatus system;
    private final Notifications notifications;

    SystemResource(SystemStatus system, Notifications notifications) {
        this.system = system;
        this.notifications = notifications;
    }

    @GET
    @Path("system")
    public SystemStatus.SystemView system(RoutingContext context) {
        return system.describe(Callers.of(context));
    }

    @POST
    @Path("notifications/test")
    public Uni<TestView> testNotifications(RoutingContext context) {
        return notifications
                .test(
                        Callers.of(context),
                        RequestBodies.read(context)
                                .map(body -> JsonBody.parse(body).only()))
                .map(result -> new TestView(result.notificationId(), result.targets()));
    }
}
