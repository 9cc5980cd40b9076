package dev.permeate.gateway.application.history;

import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.permeate.bus.service.Secrets;
import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.message.Json;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import dev.permeate.gateway.settings.GatewaySettings;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.jboss.logging.Logger;

/** Posts queries to history-writer, and turns whatever goes wrong into a {@link Refusal}. */
@Startup
@Singleton
final class HistoryClient {
    private static final Logger LOG = Logger.getLogger(HistoryClient.class);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(5);
    private static final int CONNECTIONS = 64;
    private static final int MAX_WAITING = 256;
    private static final int CONNECT_MILLIS = 10_000;
    private static final int SILENCE_SECONDS = 120;

    /** Shorter than the time after which the server closes an idle connection, which a request could otherwise race. */
    private static final int KEEP_ALIVE_SECONDS = 10;

    private final ObjectMapper json = Json.MAPPER.copy();
    private final HttpClient client;
    private final Optional<String> url;
    private final Optional<String> token;

    private record Reply(int status, Buffer body) {}

    @Inject
    HistoryClient(Vertx vertx, GatewaySettings settings, Config config) {
        this(vertx, settings.historyUrl(), Secrets.read(config, "permeate.history.token"));
    }

    HistoryClient(Vertx vertx, Optional<URI> address, Optional<String> token) {
        this.url = address.map(base -> base.toString().replaceFirst("/$", "") + HistoryQuery.PATH);
        this.token = token;
        client = vertx.createHttpClient(
                new HttpClientOptions().setIdleTimeout(SILENCE_SECONDS).setKeepAliveTimeout(KEEP_ALIVE_SECONDS),
                new PoolOptions().setHttp1MaxSize(CONNECTIONS).setMaxWaitQueueSize(MAX_WAITING));
        // An event's details lie deeper in a page than on their topic, and so may pass the topics' limit on nesting.
        json.getFactory().setStreamReadConstraints(StreamReadConstraints.defaults());
    }

    /** The result comes on a worker thread. It may have megabytes, and the event loops carry stops and live reads. */
    <R> Uni<R> ask(HistoryQuery query, Class<R> result, boolean download) {
        if (url.isEmpty()) {
            return Uni.createFrom().failure(unavailable("PERMEATE_HISTORY_URL is not set"));
        }
        return Uni.createFrom()
                .completionStage(
                        () -> post(url.get() + "?download=" + download, query).toCompletionStage())
                .onFailure()
                .transform(failure -> {
                    LOG.debugf("%s did not answer: %s", url.get(), failure);
                    return unavailable("history-writer does not answer");
                })
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .map(reply -> read(reply, result));
    }

    private Future<Reply> post(String target, HistoryQuery query) {
        RequestOptions options = new RequestOptions()
                .setMethod(HttpMethod.POST)
                .setAbsoluteURI(target)
                .putHeader("Content-Type", "application/json")
                .setConnectTimeout(CONNECT_MILLIS);
        token.ifPresent(secret -> options.putHeader("Authorization", "Bearer " + secret));
        return client.request(options)
                .compose(request -> request.send(Buffer.buffer(Json.write(query)))
                        .compose(response -> response.body().map(body -> new Reply(response.statusCode(), body))));
    }

    private <R> R read(Reply reply, Class<R> result) {
        return switch (reply.status()) {
            case 200 -> parse(reply.body(), result);
            case 422 -> throw refusal(parse(reply.body(), HistoryFailure.class)).exception();
            case 401 -> throw unavailable("history-writer refuses this gateway's PERMEATE_HISTORY_TOKEN");
            case 404 ->
                throw unavailable("history-writer is of an older release than the gateway, and must be upgraded too");
            default -> throw unavailable("history-writer answers with the status " + reply.status());
        };
    }

    private <T> T parse(Buffer body, Class<T> type) {
        try {
            return json.readValue(body.getBytes(), type);
        } catch (IOException e) {
            LOG.warnf("The reply of history-writer cannot be read: %s", e.getMessage());
            throw unavailable("the reply of history-writer cannot be read");
        }
    }

    static Refusal refusal(HistoryFailure failure) {
        String code = failure.reason().text();
        return switch (failure.reason()) {
            case BAD_PARAMETER, BAD_RANGE, BAD_CURSOR, UNKNOWN_TAG -> new Refusal.Invalid(code, failure.detail());
            case UNKNOWN_UNIT, UNKNOWN_ITEM, NO_MEMBRANE -> new Refusal.NotFound(code, failure.detail());
            case BUSY -> new Refusal.RateLimited(code, failure.detail(), RETRY_AFTER);
            case HISTORY_UNAVAILABLE -> new Refusal.Unavailable(code, failure.detail(), RETRY_AFTER);
            case INTERNAL_ERROR -> new Refusal.InternalFault(code, failure.detail());
        };
    }

    private static RefusedException unavailable(String why) {
        String message = "History is unavailable: " + why + ". Control and alarms do not need it";
        return new Refusal.Unavailable("history_unavailable", message).exception();
    }
}
