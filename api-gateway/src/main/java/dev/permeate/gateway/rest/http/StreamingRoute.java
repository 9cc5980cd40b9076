package dev.permeate.gateway.rest.http;

import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/**
 * A v2 route that streams, and so is served by plain Vert.x and not by a REST resource.
 *
 * @param path as OpenAPI writes it, with {@code {name}} for a parameter
 */
public record StreamingRoute(HttpMethod method, String path) {
    /** @param resource a resource, or an interface annotated like one, so that the OpenAPI document has its routes too */
    public static List<StreamingRoute> declaredBy(Class<?> resource) {
        String base = resource.getAnnotation(Path.class).value();
        List<StreamingRoute> routes = new ArrayList<>();
        for (Method route : resource.getMethods()) {
            Path own = route.getAnnotation(Path.class);
            String path = own == null ? base : base + "/" + own.value();
            if (route.isAnnotationPresent(GET.class)) {
                routes.add(new StreamingRoute(HttpMethod.GET, path));
            } else if (route.isAnnotationPresent(POST.class)) {
                routes.add(new StreamingRoute(HttpMethod.POST, path));
            }
        }
        return routes;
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
