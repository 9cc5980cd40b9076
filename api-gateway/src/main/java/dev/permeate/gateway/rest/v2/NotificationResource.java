package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.message.TargetAnswer;
import dev.permeate.gateway.application.notification.Notifications;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.JsonBody;
import dev.permeate.gateway.rest.http.RequestBodies;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;

@Path("/api/v2/notifications/test")
public final class NotificationResource {
    record TestView(String id, List<TargetAnswer> targets) {}

    private final Notifications notifications;

    NotificationResource(Notifications notifications) {
        this.notifications = notifications;
    }

    @POST
    public Uni<TestView> test(RoutingContext context) {
        return notifications
                .test(
                        Callers.of(context),
                        RequestBodies.read(context)
                                .map(body -> JsonBody.parse(body).only()))
                .map(result -> new TestView(result.notificationId(), result.targets()));
    }
}
