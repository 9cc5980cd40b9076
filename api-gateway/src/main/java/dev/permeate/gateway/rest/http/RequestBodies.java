package dev.permeate.gateway.rest.http;

import io.smallrye.mutiny.Uni;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;

/**
 * Reads a request's body on the event loop, up to a size and a deadline. A REST resource must take its body from here and
 * not as a parameter: Quarkus reads a larger one on a worker thread, and a few hundred senders that stall would then hold
 * all of those. Nor can a filter read it beforehand, since Quarkus fails an HTTP/2 request that has already been read.
 */
public final class RequestBodies {
    private static final Duration DEADLINE = Duration.ofSeconds(10);
    private static final Duration FILE_DEADLINE = Duration.ofMinutes(2);
    private static final String KEY = RequestBodies.class.getName();

    private RequestBodies() {}

    /** Nothing is read until the result is subscribed to, so checks can come first. It fails with an {@link HttpError}. */
    public static Uni<byte[]> read(RoutingContext context) {
        return Uni.createFrom()
                .completionStage(() -> {
                    if (context.request().headers().contains(HttpHeaders.EXPECT, HttpHeaders.CONTINUE, true)) {
                        context.response().writeContinue();
                    }
                    return collect(context, true).toCompletionStage();
                })
                .map(Buffer::getBytes);
    }

    /** For a body that nobody wants. Left unread, it would hold up the next request on its connection. */
    public static void discard(RoutingContext context) {
        if (context.get(KEY) == null) {
            var unused = collect(context, false);
        }
    }

    private static boolean mayHaveBody(HttpServerRequest request) {
        boolean declared = request.headers().contains(HttpHeaders.CONTENT_LENGTH)
                || request.headers().contains(HttpHeaders.TRANSFER_ENCODING);
        // HTTP/2 need not declare one.
        return !request.isEnded() && (declared || !HttpMethod.GET.equals(request.method()));
    }

    private static Future<Buffer> collect(RoutingContext context, boolean wanted) {
        HttpServerRequest request = context.request();
        Buffer body = Buffer.buffer();
        if (!mayHaveBody(request)) {
            return Future.succeededFuture(body);
        }
        context.put(KEY, true);
        Promise<Buffer> read = Promise.promise();
        Duration deadline = wanted && RequestLimits.takesFiles(request) ? FILE_DEADLINE : DEADLINE;
        long timer = context.vertx().setTimer(deadline.toMillis(), id -> {
            read.tryFail(new HttpError(
                    408, "body_too_slow", "The body did not arrive within " + deadline.toSeconds() + " s"));
            hangUp(context);
        });
        // A body that is too large is still read to its end, so that its sender gets to see the refusal.
        request.handler(chunk -> {
                    if (body.length() + chunk.length() > RequestLimits.maxBodyBytes(request)) {
                        read.tryFail(RequestLimits.bodyTooLarge(request));
                    } else if (wanted) {
                        body.appendBuffer(chunk);
                    }
                })
                .exceptionHandler(e -> read.tryFail(new HttpError(400, "bad_request", "The body was cut short")))
                .endHandler(end -> {
                    context.vertx().cancelTimer(timer);
                    read.tryComplete(body);
                })
                .resume();
        return read.future();
    }

    /** Closes the connection after the reply. An HTTP/2 connection carries other requests too, so it is left to the idle timeout. */
    private static void hangUp(RoutingContext context) {
        HttpServerRequest request = context.request();
        if (request.version() == HttpVersion.HTTP_2) {
            return;
        }
        if (context.response().ended()) {
            request.connection().close();
        } else {
            context.addEndHandler(ended -> request.connection().close());
        }
    }
}
