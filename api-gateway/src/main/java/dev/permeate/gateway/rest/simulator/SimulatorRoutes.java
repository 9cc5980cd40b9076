package dev.permeate.gateway.rest.simulator;

import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import dev.permeate.gateway.rest.http.RequestBodies;
import dev.permeate.gateway.rest.http.StreamingRoute;
import dev.permeate.gateway.settings.GatewaySettings;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** In the demo, passes {@code /api/v2/simulator/X} to the simulator's control port as {@code /X}. */
@Singleton
final class SimulatorRoutes {
    static final List<StreamingRoute> CONTROLS = StreamingRoute.declaredBy(SimulatorApi.class);

    private final Guard guard;
    private final ErrorReplies errors;
    private final Optional<SimulatorRelay> simulator;

    SimulatorRoutes(Guard guard, ErrorReplies errors, Vertx vertx, GatewaySettings settings) {
        this.guard = guard;
        this.errors = errors;
        this.simulator = settings.simulatorUrl().map(address -> new SimulatorRelay(vertx, address, errors));
    }

    void mount(@Observes Router router) {
        CONTROLS.forEach(control -> control.mount(router, errors, this::relay));
    }

    private void relay(RoutingContext context) {
        String unit = context.pathParam("unit");
        Caller caller = Callers.of(context);
        if (unit == null) {
            guard.require(caller, Role.OPERATE);
        } else {
            guard.require(caller, Role.OPERATE, unit);
        }
        SimulatorRelay upstream = simulator.orElseThrow(
                () -> new Refusal.NotFound("no_simulator", "Only the demo has a simulator").exception());
        guard.limit(caller, Rate.QUERY);
        String path = context.normalizedPath().substring(SimulatorApi.PREFIX.length());
        RequestBodies.read(context)
                .subscribe()
                .with(
                        body -> upstream.relay(context, path, Buffer.buffer(body)),
                        failure -> errors.send(context, failure));
    }
}
