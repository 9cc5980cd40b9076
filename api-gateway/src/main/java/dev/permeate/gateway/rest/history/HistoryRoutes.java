package dev.permeate.gateway.rest.history;

import dev.permeate.bus.service.Secrets;
import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Rate;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import dev.permeate.gateway.rest.http.HttpRelay;
import dev.permeate.gateway.rest.http.QueryParameters;
import dev.permeate.gateway.rest.http.RequestBodies;
import dev.permeate.gateway.rest.http.StreamingRoute;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.jspecify.annotations.Nullable;

/** The routes that history-writer answers. The gateway checks the caller, and tells it who that is. */
@Singleton
final class HistoryRoutes {
    static final List<StreamingRoute> QUERIES = List.of(
            StreamingRoute.get("/api/v2/units/{unit}/history"),
            StreamingRoute.get("/api/v2/units/{unit}/runs"),
            StreamingRoute.get("/api/v2/units/{unit}/membrane"),
            StreamingRoute.get("/api/v2/events"),
            StreamingRoute.get("/api/v2/alarms/statistics"));
    static final StreamingRoute RESET = StreamingRoute.post("/api/v2/units/{unit}/membrane/reset");

    private final Guard guard;
    private final ErrorReplies errors;
    private final Optional<HttpRelay> history;
    private final Optional<String> token;

    HistoryRoutes(Guard guard, ErrorReplies errors, Vertx vertx, Config config) {
        this.guard = guard;
        this.errors = errors;
        this.token = Secrets.read(config, "permeate.history.token");
        this.history = config.getOptionalValue("permeate.history.url", URI.class)
                .map(url -> new HttpRelay(vertx, url, errors, () -> unavailable("history-writer does not answer")));
    }

    void mount(@Observes Router router) {
        QUERIES.forEach(query -> query.mount(router, errors, context -> relay(context, Role.READ, Rate.QUERY)));
        RESET.mount(router, errors, context -> relay(context, Role.TUNE, Rate.WRITE));
    }

    private void relay(RoutingContext context, Role role, Rate rate) {
        String unit = context.pathParam("unit");
        Caller caller = Callers.of(context);
        if (unit == null) {
            guard.require(caller, role);
        } else {
            guard.require(caller, role, unit);
        }
        QueryParameters.list(context, "unit").forEach(named -> guard.require(caller, role, named));
        guard.limit(caller, rate);
        RequestBodies.discard(context);
        history.orElseThrow(() -> unavailable("PERMEATE_HISTORY_URL is not set"))
                .relay(context, context.normalizedPath(), headers(caller, unit), Buffer.buffer());
    }

    private MultiMap headers(Caller caller, @Nullable String unit) {
        MultiMap headers = HttpHeaders.headers();
        token.ifPresent(secret -> headers.set(HttpHeaders.AUTHORIZATION, "Bearer " + secret));
        headers.set("X-Permeate-User", URLEncoder.encode(caller.name(), StandardCharsets.UTF_8));
        if (unit == null) {
            // A route that names its unit has been checked in full; the lists are for history-writer to narrow.
            caller.units().ifPresent(units -> headers.set("X-Permeate-Units", String.join(",", units)));
        }
        if (caller.has(Role.ADMIN)) {
            headers.set("X-Permeate-Admin", "true");
        }
        return headers;
    }

    private static RefusedException unavailable(String why) {
        return new Refusal.Unavailable(
                        "history_unavailable", "History is unavailable: " + why + ". Control and alarms do not need it")
                .exception();
    }
}
