package dev.permeate.gateway.rest.http;

import dev.permeate.contracts.load.TextFile;
import io.quarkus.vertx.http.runtime.RouteConstants;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;

/** Refuses oversized requests with a reply that names the limit; the server's own, higher limits send no body. */
@Singleton
final class RequestLimits {
    static final int MAX_BODY_BYTES = 16 * 1024;
    static final int MAX_QUERY_CHARS = 16 * 1024;

    /** The routes whose body is a whole file. It is kept in memory only once the caller is known to be an admin. */
    private static final Set<String> FILE_PATHS =
            Set.of("/api/v2/fleet/draft", "/api/v2/fleet/import", "/api/v2/fleet/profiles");

    private final ErrorReplies errors;

    RequestLimits(ErrorReplies errors) {
        this.errors = errors;
    }

    void mount(@Observes Router router) {
        router.route().order(RouteConstants.ROUTE_ORDER_UPLOAD_LIMIT - 1).handler(context -> {
            try {
                check(context.request());
            } catch (HttpError e) {
                errors.send(context, e);
                return;
            }
            context.next();
        });
    }

    private static void check(HttpServerRequest request) {
        String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length != null && Long.parseLong(length) > maxBodyBytes(request)) {
            throw bodyTooLarge(request);
        }
        String query = request.query();
        if (query != null && query.length() > MAX_QUERY_CHARS) {
            throw new HttpError(414, "query_too_long", "A query may have " + MAX_QUERY_CHARS + " characters at most");
        }
    }

    static boolean takesFiles(HttpServerRequest request) {
        return request.path() != null && FILE_PATHS.contains(request.path());
    }

    static int maxBodyBytes(HttpServerRequest request) {
        return takesFiles(request) ? TextFile.MAX_BYTES : MAX_BODY_BYTES;
    }

    static HttpError bodyTooLarge(HttpServerRequest request) {
        return new HttpError(413, "body_too_large", "A body may have " + maxBodyBytes(request) + " bytes at most");
    }
}
