package dev.permeate.gateway.rest.http;

import dev.permeate.gateway.application.refusal.RefusedException;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Writes every refusal: in the v1 envelope on a v1 path, and as RFC 9457 problem details anywhere else. */
@Singleton
public final class ErrorReplies {
    private static final Logger LOG = Logger.getLogger(ErrorReplies.class);
    private static final String PROBLEM = "application/problem+json";

    /**
     * RFC 9457 problem details.
     *
     * @param detail the cause, for a person
     * @param code the cause, for a program
     */
    @Schema
    record Problem(String type, String title, int status, String detail, String instance, String code) {}

    private record Body(String mediaType, Buffer bytes) {}

    private final ErrorEnvelope envelope;

    ErrorReplies(ErrorEnvelope envelope) {
        this.envelope = envelope;
    }

    /** A failure that is neither a {@link RefusedException} nor an {@link HttpError} is our own fault, and is logged. */
    public void send(RoutingContext context, Throwable failure) {
        HttpError error = explain(context, failure);
        if (context.response().headWritten()) {
            // Only a broken connection can still tell the client that what it got is incomplete.
            context.response().reset();
            return;
        }
        Body body = prepare(context, failure, error);
        ApiJson.send(context, error.status(), body.mediaType(), body.bytes());
    }

    @ServerExceptionMapper
    public Response map(Throwable failure, RoutingContext context) {
        HttpError error = explain(context, failure);
        Body body = prepare(context, failure, error);
        return Response.status(error.status())
                .type(body.mediaType())
                .entity(body.bytes().getBytes())
                .build();
    }

    public static HttpError noSuchRoute(RoutingContext context) {
        return new HttpError(
                404, "not_found", "Resource not found: " + context.request().path());
    }

    public static HttpError methodNotAllowed(RoutingContext context) {
        return new HttpError(
                405,
                "method_not_allowed",
                "Method " + context.request().method() + " not allowed for "
                        + context.request().path());
    }

    /** Readies the request and the response for an error, and gives its body. */
    private Body prepare(RoutingContext context, Throwable failure, HttpError error) {
        RequestBodies.discard(context);
        Duration wait =
                failure instanceof RefusedException refused ? refused.refusal().retryAfter() : null;
        if (wait != null) {
            context.response().putHeader(HttpHeaders.RETRY_AFTER, Long.toString(wait.toSeconds()));
        }
        String path = String.valueOf(context.request().path());
        if (envelope.appliesTo(path)) {
            return new Body(ApiJson.MEDIA_TYPE, Buffer.buffer(ApiJson.write(envelope.error(error))));
        }
        String title = HttpResponseStatus.valueOf(error.status()).reasonPhrase();
        Problem problem = new Problem("about:blank", title, error.status(), error.getMessage(), path, error.code());
        return new Body(PROBLEM, Buffer.buffer(ApiJson.write(problem)));
    }

    private static HttpError explain(RoutingContext context, Throwable failure) {
        if (failure instanceof RefusedException refused) {
            return HttpError.of(refused.refusal());
        }
        if (failure instanceof HttpError error) {
            return error;
        }
        if (failure instanceof WebApplicationException web && web.getResponse().getStatus() < 500) {
            int status = web.getResponse().getStatus();
            return switch (status) {
                case 404 -> noSuchRoute(context);
                case 405 -> methodNotAllowed(context);
                default -> new HttpError(status, "bad_request", String.valueOf(web.getMessage()));
            };
        }
        LOG.errorf(
                failure,
                "%s %s failed",
                context.request().method(),
                context.request().path());
        return new HttpError(500, "internal_error", "An unexpected error occurred; the gateway's log has the cause");
    }
}
