package dev.permeate.gateway.rest.history;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import org.jboss.logging.Logger;

/** Sends a long reply a page at a time. The next page is fetched only when the client has taken the last. */
final class PagedReply {
    private static final Logger LOG = Logger.getLogger(PagedReply.class);

    interface Writer<P> {
        /** @param first no head has been sent yet, so the headers can still be set */
        Buffer write(P page, boolean first);
    }

    private PagedReply() {}

    /** Completes once the response has ended. It fails only before the first byte, while an error can still be sent. */
    static <P> Uni<Void> send(HttpServerResponse response, Multi<P> pages, Writer<P> writer, String ending) {
        return pages.call(page -> {
                    boolean first = !response.headWritten();
                    Buffer bytes = writer.write(page, first);
                    return Uni.createFrom()
                            .completionStage((first ? response.setChunked(true) : response)
                                    .write(bytes)
                                    .toCompletionStage());
                })
                .onItem()
                .ignoreAsUni()
                .chain(() ->
                        Uni.createFrom().completionStage(response.end(ending).toCompletionStage()))
                .onFailure(failure -> response.headWritten())
                .recoverWithUni(failure -> breakOff(response, failure));
    }

    /**
     * Only a broken connection can tell the client that the reply is not whole. This never completes, because Quarkus would
     * then end the response in the usual way. It cancels the request instead, when the connection has closed.
     */
    private static Uni<Void> breakOff(HttpServerResponse response, Throwable failure) {
        LOG.infof("A download was broken off: %s", failure.getMessage());
        response.reset();
        return Uni.createFrom().nothing();
    }
}
