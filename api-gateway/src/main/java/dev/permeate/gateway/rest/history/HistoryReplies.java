package dev.permeate.gateway.rest.history;

import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.gateway.application.access.Caller;
import dev.permeate.gateway.application.history.Pages;
import dev.permeate.gateway.rest.http.ApiJson;
import dev.permeate.gateway.rest.http.Callers;
import dev.permeate.gateway.rest.http.ErrorReplies;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jboss.resteasy.reactive.RestResponse;

/** The steps that the history routes share. */
final class HistoryReplies {
    private HistoryReplies() {}

    /** Forbids caching of the reply, and gives the caller. */
    static Caller begin(RoutingContext context) {
        if (HttpMethod.HEAD.equals(context.request().method())) {
            // Quarkus would run the whole query or download, and throw the result away.
            throw ErrorReplies.methodNotAllowed(context);
        }
        context.response().putHeader("Cache-Control", "no-store");
        return Callers.of(context);
    }

    /** A page can have megabytes. So its route is marked {@code @Blocking}, which has a worker thread write the JSON. */
    static <Q extends HistoryQuery, P, R> Uni<RestResponse<R>> pageOrFile(
            RoutingContext context, Pages<Q, P> pages, Optional<CsvFile<P>> csv, BiFunction<Q, P, R> json) {
        return csv.isPresent()
                ? CsvDownload.send(context.response(), csv.get(), pages.all())
                : pages.first().map(page -> RestResponse.ok(json.apply(pages.query(), page), ApiJson.MEDIA_TYPE));
    }
}
