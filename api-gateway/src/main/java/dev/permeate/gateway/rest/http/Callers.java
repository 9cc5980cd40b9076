package dev.permeate.gateway.rest.http;

import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.access.LoginRefusals;
import io.quarkus.vertx.http.runtime.security.QuarkusHttpUser;
import io.vertx.ext.web.RoutingContext;
import org.jspecify.annotations.Nullable;

/** Finds the caller that authentication has attached to a request. */
public final class Callers {
    private Callers() {}

    public static Caller of(RoutingContext context) {
        Caller caller = find(context);
        if (caller == null) {
            throw LoginRefusals.noCredentials();
        }
        return caller;
    }

    public static @Nullable Caller find(RoutingContext context) {
        return context.user() instanceof QuarkusHttpUser user
                        && user.getSecurityIdentity().getPrincipal() instanceof Caller caller
                ? caller
                : null;
    }
}
