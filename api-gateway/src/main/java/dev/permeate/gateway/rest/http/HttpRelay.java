package dev.permeate.gateway.rest.http;

import dev.permeate.gateway.application.refusal.RefusedException;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.ext.web.RoutingContext;
import java.net.URI;
import java.util.List;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Passes requests to an inner HTTP service, and streams its replies back at the caller's pace and in constant memory. */
public final class HttpRelay {
    private static final Logger LOG = Logger.getLogger(HttpRelay.class);
    private static final List<String> PASSED_BACK = List.of("Content-Type", "Content-Disposition", "Retry-After");
    private static final int CONNECTIONS = 64;
    private static final int MAX_WAITING = 256;
    private static final int CONNECT_MILLIS = 10_000;
    private static final int SILENCE_SECONDS = 120;

    /** Shorter than the time after which a server closes an idle connection, which a request could otherwise race. */
    private static final int KEEP_ALIVE_SECONDS = 10;

    private final String base;
    private final HttpClient client;
    private final ErrorReplies errors;
    private final Supplier<RefusedException> unavailable;

    public HttpRelay(Vertx vertx, URI url, ErrorReplies errors, Supplier<RefusedException> unavailable) {
        this.base = url.toString().replaceFirst("/$", "");
        this.errors = errors;
        this.unavailable = unavailable;
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setIdleTimeout(SILENCE_SECONDS).setKeepAliveTimeout(KEEP_ALIVE_SECONDS),
                new PoolOptions().setHttp1MaxSize(CONNECTIONS).setMaxWaitQueueSize(MAX_WAITING));
    }

    /** Sends the caller's method and query, and only the headers given: the caller's own credentials stop here. */
    public void relay(RoutingContext context, String path, MultiMap headers, Buffer body) {
        String query = context.request().query();
        RequestOptions options = new RequestOptions()
                .setAbsoluteURI(base)
                .setMethod(context.request().method())
                .setHeaders(headers)
                .setConnectTimeout(CONNECT_MILLIS);
        options.setURI(options.getURI().replaceFirst("/$", "") + path + (query == null ? "" : "?" + query));
        client.request(options)
                .compose(request -> send(context, request, body))
                .onSuccess(reply -> passBack(reply, context.response()))
                .onFailure(failure -> {
                    LOG.debugf("%s did not answer: %s", base, failure);
                    errors.send(context, unavailable.get());
                });
    }

    private static io.vertx.core.Future<HttpClientResponse> send(
            RoutingContext context, HttpClientRequest request, Buffer body) {
        context.addEndHandler(ended -> {
            if (ended.failed()) {
                // The caller has gone, so the query or download can stop too.
                request.reset();
            }
        });
        return body.length() == 0 ? request.send() : request.send(body);
    }

    private static void passBack(HttpClientResponse reply, HttpServerResponse response) {
        if (response.closed()) {
            reply.request().reset();
            return;
        }
        response.setStatusCode(reply.statusCode()).setChunked(true).putHeader("Cache-Control", "no-store");
        for (String name : PASSED_BACK) {
            response.headers().set(name, reply.headers().getAll(name));
        }
        // A download that breaks off must not end as if it were whole.
        reply.pipe().endOnFailure(false).to(response).onFailure(failure -> {
            reply.request().reset();
            response.reset();
        });
    }
}
