package dev.permeate.gateway.rest.login;

import dev.permeate.contracts.access.Network;
import dev.permeate.contracts.access.Role;
import dev.permeate.gateway.application.access.Guard;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import dev.permeate.gateway.settings.GatewaySettings;
import io.quarkus.vertx.http.runtime.VertxHttpConfig;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.quarkus.vertx.http.runtime.security.SecurityHandlerPriorities;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.InetAddress;

/** Runs before every route, and lets a request through only if its sender is known or its path is public. */
@Singleton
final class AuthenticationFilter {
    private final OriginFilter origins;
    private final Guard guard;
    private final Logins logins;
    private final ErrorReplies errors;

    AuthenticationFilter(
            OriginFilter origins,
            Guard guard,
            Logins logins,
            ErrorReplies errors,
            GatewaySettings settings,
            VertxHttpConfig http) {
        String host = http.host();
        if (settings.open()
                && !host.equals("localhost")
                && !Network.address(host).map(InetAddress::isLoopbackAddress).orElse(false)) {
            throw new IllegalStateException(
                    "PERMEATE_OPEN lets anyone in, so it works on loopback only, not on " + host);
        }
        this.origins = origins;
        this.guard = guard;
        this.logins = logins;
        this.errors = errors;
    }

    void mount(@Observes Filters filters) {
        filters.register(origins::screen, SecurityHandlerPriorities.CORS);
        filters.register(
                this::admit, (SecurityHandlerPriorities.AUTHENTICATION + SecurityHandlerPriorities.AUTHORIZATION) / 2);
    }

    private void admit(RoutingContext context) {
        try {
            if (!PublicPaths.isPublic(context)) {
                if (Callers.find(context) == null) {
                    throw turnAway(context);
                }
                // Quarkus's own routes, metrics among them, cannot ask the guard themselves.
                if (context.normalizedPath().startsWith("/q/")) {
                    guard.require(Callers.of(context), Role.READ);
                }
            }
        } catch (RefusedException refusal) {
            errors.send(context, refusal);
            return;
        }
        context.next();
    }

    private RefusedException turnAway(RoutingContext context) {
        Refusal refusal = CallerMechanism.refusal(context);
        if (refusal instanceof Refusal.Unauthenticated) {
            // Answering a page's own request with a Basic challenge would put the browser's prompt over the console.
            boolean fromPage = context.request().headers().contains(HttpHeaders.REFERER);
            context.response().putHeader("WWW-Authenticate", fromPage ? "Bearer" : CallerMechanism.CHALLENGE);
        } else if (refusal instanceof Refusal.RateLimited) {
            context.response().putHeader("Retry-After", "10");
        }
        // Failed credentials are journalled already, and the console asks for its session before every login.
        if (!context.request().headers().contains(HttpHeaders.AUTHORIZATION)
                && !SessionResource.SESSION.equals(context.request().path())) {
            logins.turnedAway(new HttpSource(context, logins), refusal);
        }
        return refusal.exception();
    }
}
