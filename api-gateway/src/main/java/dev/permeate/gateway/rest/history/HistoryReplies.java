package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.gateway.application.history.Pages;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.ErrorReplies;
import dev.permeate.gateway.rest.http.StreamingRoute;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Sends a page or a file from a worker thread, and bounds the memory that slow readers can take up. */
@Singleton
final class HistoryReplies {
    /** A page can have megabytes, which stay in the gateway's memory until its client has read them. */
    private static final int MAX_UNSENT_BYTES = 64 << 20;

    private final Semaphore unsentBytes = new Semaphore(MAX_UNSENT_BYTES);

    /**
     * Forbids caching, and refuses any other method with 405. Quarkus would look for that method in the resource of a
     * shorter path and answer 404, and for HEAD it would run a whole download.
     */
    void mount(@Observes Router router, ErrorReplies errors) {
        Stream.of(
                        ValueResource.class,
                        EventResource.class,
                        AlarmStatisticsResource.class,
                        RunResource.class,
                        ReportResource.class,
                        MembraneResource.class,
                        MaintenanceResource.class)
                .flatMap(resource -> StreamingRoute.declaredBy(resource).stream())
                .forEach(route -> route.mount(router, errors, context -> {
                    context.response().putHeader("Cache-Control", "no-store");
                    context.next();
                }));
    }

    /** Writes the response itself, to learn when the client has taken it, and so gives Quarkus null in place of the reply. */
    <Q extends HistoryQuery, P, R> Uni<R> pageOrFile(
            RoutingContext context, Pages<Q, P> pages, Optional<CsvFile<P>> csv, BiFunction<Q, P, R> json) {
        Uni<?> sent = csv.isPresent()
                ? CsvDownload.send(context.response(), csv.get(), pages.all())
                : pages.first()
                        .invoke(page -> send(context.response(), ApiJson.write(json.apply(pages.query(), page))));
        return sent.chain(() -> Uni.createFrom().nullItem());
    }

    private void send(HttpServerResponse response, byte[] json) {
        int bytes = Math.min(json.length, MAX_UNSENT_BYTES);
        if (!unsentBytes.tryAcquire(bytes)) {
            throw Pages.BUSY;
        }
        response.putHeader("Content-Type", ApiJson.MEDIA_TYPE)
                .end(Buffer.buffer(json))
                .onComplete(sent -> unsentBytes.release(bytes));
    }
}
