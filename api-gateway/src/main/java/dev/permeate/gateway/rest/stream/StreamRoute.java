package dev.permeate.gateway.rest.stream;

import dev.permeate.gateway.application.subscription.LiveUpdate;
import dev.permeate.gateway.application.subscription.Subscriptions;
import dev.permeate.gateway.application.subscription.UpdateSink;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import dev.permeate.gateway.rest.http.QueryParameters;
import dev.permeate.gateway.rest.http.StreamingRoute;
import io.vertx.core.Context;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code GET /api/v2/stream}: server-sent events. */
@Singleton
final class StreamRoute {
    static final List<StreamingRoute> ROUTES = StreamingRoute.declaredBy(StreamApi.class);

    private final Subscriptions subscriptions;

    StreamRoute(Subscriptions subscriptions) {
        this.subscriptions = subscriptions;
    }

    void mount(@Observes Router router, ErrorReplies errors) {
        ROUTES.forEach(route -> route.mount(router, errors, this::open));
    }

    private void open(RoutingContext context) {
        HttpServerResponse response = context.response();
        Subscriptions.Handle subscription = subscriptions.open(
                Callers.of(context),
                QueryParameters.list(context, "units"),
                QueryParameters.list(context, "tags"),
                () -> QueryParameters.single(context, "every")
                        .map(text -> QueryParameters.duration("every", text))
                        .orElse(Duration.ZERO),
                new Connection(context.vertx().getOrCreateContext(), response));
        if (response.closed()) {
            subscription.ended().run();
            return;
        }
        context.addEndHandler(ended -> subscription.ended().run());
        response.setChunked(true)
                .putHeader(HttpHeaders.CONTENT_TYPE, "text/event-stream")
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                // Neither a compressor nor nginx may hold events back until it has a buffer full.
                .putHeader(HttpHeaders.CONTENT_ENCODING, HttpHeaders.IDENTITY)
                .putHeader("X-Accel-Buffering", "no")
                .drainHandler(drained -> subscription.drained().run());
    }

    private record Connection(Context thread, HttpServerResponse response) implements UpdateSink {
        @Override
        public void execute(Runnable task) {
            thread.runOnContext(ignored -> task.run());
        }

        @Override
        public boolean full() {
            return gone() || response.writeQueueFull();
        }

        @Override
        public boolean write(LiveUpdate first, Supplier<@Nullable LiveUpdate> more) {
            Buffer bytes = ServerSentEvents.join(first, more);
            boolean filled = bytes.length() >= ServerSentEvents.WRITE_BYTES;
            response.write(bytes);
            return filled;
        }

        @Override
        public void close() {
            if (gone()) {
                return;
            }
            if (response.writeQueueFull()) {
                // An orderly end would queue behind what the client is not reading.
                response.reset();
            } else {
                response.end();
            }
        }

        private boolean gone() {
            return response.closed() || response.ended();
        }
    }
}
