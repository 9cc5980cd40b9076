package dev.permeate.gateway.rest.history;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerResponse;
import org.jboss.logging.Logger;

/** Sends a CSV file a page at a time. The next page is fetched only when the client has taken the last. */
final class CsvDownload {
    static final String MEDIA_TYPE = "text/csv";

    private static final Logger LOG = Logger.getLogger(CsvDownload.class);

    private CsvDownload() {}

    /** Completes once the response has ended. It fails only before the first byte, while an error can still be sent. */
    static <P> Uni<Void> send(HttpServerResponse response, CsvFile<P> file, Multi<P> pages) {
        return pages.call(page -> write(response, file, page))
                .onItem()
                .ignoreAsUni()
                .chain(() -> Uni.createFrom().completionStage(response.end().toCompletionStage()))
                .onFailure(failure -> response.headWritten())
                .recoverWithUni(failure -> breakOff(response, failure));
    }

    private static <P> Uni<Void> write(HttpServerResponse response, CsvFile<P> file, P page) {
        String text = file.dialect().rows(file.rows().apply(page));
        if (!response.headWritten()) {
            text = file.dialect().header(file.columns()) + text;
            response.setChunked(true)
                    .putHeader("Content-Type", MEDIA_TYPE + "; charset=utf-8")
                    .putHeader(
                            "Content-Disposition",
                            "attachment; filename=\"" + file.name().replaceAll("[^\\w-]", "_") + ".csv\"");
        }
        return Uni.createFrom().completionStage(response.write(text).toCompletionStage());
    }

    /**
     * Only a broken connection can tell the client that the file is not whole. This never completes, because Quarkus would
     * then end the response in the usual way. It cancels the request instead, when the connection has closed.
     */
    private static Uni<Void> breakOff(HttpServerResponse response, Throwable failure) {
        LOG.infof("A download was broken off: %s", failure.getMessage());
        response.reset();
        return Uni.createFrom().nothing();
    }
}
