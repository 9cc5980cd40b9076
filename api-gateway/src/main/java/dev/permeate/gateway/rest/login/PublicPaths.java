package dev.permeate.gateway.rest.login;

import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import java.util.Set;

/** The few paths that answer without credentials. Everything else is closed, routes that do not exist included. */
public final class PublicPaths {
    private static final Set<String> EXACT = Set.of(
            "/api/health",
            "/q/health/live",
            "/q/health/ready",
            SessionResource.LOGIN,
            SessionResource.LOGOUT,
            "/api/v2/schemas/fleet.json",
            "/api/v2/schemas/profile.json");
    private static final Set<String> PAGES =
            Set.of("/", "/index.html", "/favicon.ico", "/favicon.svg", "/manifest.webmanifest");
    private static final String ASSETS = "/static/";

    private PublicPaths() {}

    public static boolean isPublicRoute(String path) {
        return EXACT.contains(path);
    }

    static boolean isPublic(RoutingContext context) {
        String path = context.request().path();
        return path != null && (isPublicRoute(path) || isConsole(context));
    }

    /** Only a path with no dot segment or escape counts, so the router cannot take it for another path later. */
    static boolean isConsole(RoutingContext context) {
        String path = context.request().path();
        HttpMethod method = context.request().method();
        return path != null
                && (method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD))
                && (PAGES.contains(path) || (path.startsWith(ASSETS) && path.matches("(/[\\w-][\\w.-]*)+")));
    }
}
