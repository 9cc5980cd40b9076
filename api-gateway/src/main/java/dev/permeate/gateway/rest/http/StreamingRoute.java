package dev.permeate.gateway.rest.http;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;

/**
 * A v2 route that streams, and so is served by plain Vert.x and not by a REST resource.
 *
 * @param path as OpenAPI writes it, with {@code {name}} for a parameter
 */
public record StreamingRoute(HttpMethod method, String path) {
    public static StreamingRoute get(String path) {
        return new StreamingRoute(HttpMethod.GET, path);
    }

    public static StreamingRoute post(String path) {
        return new StreamingRoute(HttpMethod.POST, path);
    }

    public void mount(Router router, ErrorReplies errors, Handler<RoutingContext> handler) {
        router.route(path.replaceAll("\\{(\\w+)}", ":$1")).handler(context -> {
            try {
                if (!method.equals(context.request().method())) {
                    context.response().putHeader("Allow", method.name());
                    throw ErrorReplies.methodNotAllowed(context);
                }
                handler.handle(context);
            } catch (RuntimeException e) {
                errors.send(context, e);
            }
        });
    }
}
