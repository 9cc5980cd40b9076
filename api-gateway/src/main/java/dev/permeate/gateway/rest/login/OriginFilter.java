package dev.permeate.gateway.rest.login;

import dev.permeate.gateway.application.access.LimitedLog;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.rest.http.ErrorReplies;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps other sites' pages from using a visitor's cookie, remembered password or trusted address. CORS alone would
 * only hide the reply, after the pump had started, so such a request is refused before any route sees it.
 */
@Singleton
final class OriginFilter {
    private static final CharSequence NO_SNIFFING = HttpHeaders.createOptimized("X-Content-Type-Options");
    private static final String CONSOLE_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private final Logins logins;
    private final ErrorReplies errors;
    private final LimitedLog warnings = new LimitedLog(OriginFilter.class, System::nanoTime);

    OriginFilter(Logins logins, ErrorReplies errors) {
        this.logins = logins;
        this.errors = errors;
    }

    void screen(RoutingContext context) {
        HttpServerRequest request = context.request();
        MultiMap reply = context.response().headers().set(NO_SNIFFING, "nosniff");
        if (PublicPaths.isConsole(context)) {
            reply.set("Content-Security-Policy", CONSOLE_POLICY)
                    .set("X-Frame-Options", "DENY")
                    .set("Referrer-Policy", "same-origin");
            context.next();
            return;
        }

        String origin = originOf(request);
        if (origin == null || origin.equals(RemoteClient.of(context, logins).origin())) {
            context.next();
        } else if (!logins.allowsOrigin(origin)) {
            refuse(context, origin, RemoteClient.of(context, logins));
        } else {
            reply.set(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin)
                    .set(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true")
                    .set(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, "Location, Retry-After, Content-Disposition, ETag")
                    .add(HttpHeaders.VARY, "Origin");
            if (request.method().equals(HttpMethod.OPTIONS)
                    && request.headers().contains(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD)) {
                reply.set(HttpHeaders.ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST, PUT, PATCH, DELETE")
                        .set(
                                HttpHeaders.ACCESS_CONTROL_ALLOW_HEADERS,
                                Objects.requireNonNullElse(
                                        request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_HEADERS), "Authorization"))
                        .set(HttpHeaders.ACCESS_CONTROL_MAX_AGE, "600");
                context.response().setStatusCode(204).end();
            } else {
                context.next();
            }
        }
    }

    private void refuse(RoutingContext context, String origin, RemoteClient client) {
        String advice = OriginAdvice.of(context.request().headers(), client.proxied());
        warnings.log(
                advice,
                "Refused a request from a page of %s that came through %s and called the gateway %s. %s"
                        .formatted(
                                origin,
                                RemoteClient.peer(context.request()).getHostAddress(),
                                client.origin(),
                                advice));
        Refusal refusal = new Refusal.Forbidden("origin_not_allowed", advice);
        logins.turnedAway(new HttpSource(context, logins), refusal);
        errors.send(context, refusal.exception());
    }

    /** The origin of the page that sent a request: the text "null" if it is hidden, and null for no page or our own. */
    private static @Nullable String originOf(HttpServerRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (origin != null) {
            return origin.toLowerCase(Locale.ROOT);
        }
        // Browsers leave Origin out for images, scripts and links.
        String site = request.getHeader("Sec-Fetch-Site");
        if ("same-origin".equals(site) || "none".equals(site)) {
            return null;
        }
        String referer = request.getHeader(HttpHeaders.REFERER);
        if (referer != null) {
            return referer.toLowerCase(Locale.ROOT).replaceFirst("^([a-z]+://[^/?#]*).*", "$1");
        }
        return site == null ? null : "null";
    }
}
