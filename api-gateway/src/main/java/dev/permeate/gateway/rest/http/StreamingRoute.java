package dev.permeate.gateway.rest.http;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A v2 route that streams, and so is served by plain Vert.x and not by a REST resource.
 *
 * @param path as OpenAPI writes it, with {@code {name}} for a parameter
 */
public record StreamingRoute(HttpMethod method, String path) {
    /** @param routes an interface that is annotated like a resource, so that the OpenAPI document has its routes too */
    public static List<StreamingRoute> declaredBy(Class<?> routes) {
        String base = routes.getAnnotation(Path.class).value();
        return Stream.of(routes.getMethods())
                .map(route -> new StreamingRoute(
                        route.isAnnotationPresent(POST.class) ? HttpMethod.POST : HttpMethod.GET,
                        base + route.getAnnotation(Path.class).value()))
                .toList();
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
