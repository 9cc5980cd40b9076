package dev.permeate.gateway.rest.simulator;

import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.ErrorReplies;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.ext.web.RoutingContext;
import java.net.URI;
import java.util.Objects;
import org.jboss.logging.Logger;

/** Passes a request to the simulator's control port, and its reply back. */
final class SimulatorRelay {
    private static final Logger LOG = Logger.getLogger(SimulatorRelay.class);
    private static final int CONNECTIONS = 64;
    private static final int MAX_WAITING = 256;
    private static final int CONNECT_MILLIS = 10_000;
    private static final int SILENCE_SECONDS = 120;

    /** Shorter than the time after which a server closes an idle connection, which a request could otherwise race. */
    private static final int KEEP_ALIVE_SECONDS = 10;

    private final String base;
    private final HttpClient client;
    private final ErrorReplies errors;

    SimulatorRelay(Vertx vertx, URI url, ErrorReplies errors) {
        this.base = url.toString().replaceFirst("/$", "");
        this.errors = errors;
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setIdleTimeout(SILENCE_SECONDS).setKeepAliveTimeout(KEEP_ALIVE_SECONDS),
                new PoolOptions().setHttp1MaxSize(CONNECTIONS).setMaxWaitQueueSize(MAX_WAITING));
    }

    /** Sends the caller's method, query and body. None of the caller's headers go along, so its credentials stop here. */
    void relay(RoutingContext context, String path, Buffer body) {
        String query = context.request().query();
        RequestOptions options = new RequestOptions()
                .setAbsoluteURI(base)
                .setMethod(context.request().method())
                .putHeader("Content-Type", ApiJson.MEDIA_TYPE)
                .setConnectTimeout(CONNECT_MILLIS);
        options.setURI(options.getURI().replaceFirst("/$", "") + path + (query == null ? "" : "?" + query));
        client.request(options)
                .compose(request -> (body.length() == 0 ? request.send() : request.send(body))
                        .compose(reply -> reply.body().onSuccess(content -> passBack(context, reply, content))))
                .onFailure(failure -> {
                    LOG.debugf("%s did not answer: %s", base, failure);
                    errors.send(
                            context,
                            new Refusal.Unavailable("simulator_unavailable", "The simulator does not answer")
                                    .exception());
                });
    }

    private static void passBack(RoutingContext context, HttpClientResponse reply, Buffer content) {
        context.response().putHeader("Cache-Control", "no-store");
        String type = Objects.requireNonNullElse(reply.getHeader("Content-Type"), ApiJson.MEDIA_TYPE);
        ApiJson.send(context, reply.statusCode(), type, content);
    }
}
