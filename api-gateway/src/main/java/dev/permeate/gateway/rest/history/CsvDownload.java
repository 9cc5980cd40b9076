package dev.permeate.gateway.rest.history;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;

/** Sends pages as one CSV file. */
final class CsvDownload {
    static final String MEDIA_TYPE = "text/csv";

    private CsvDownload() {}

    static <P> Uni<Void> send(HttpServerResponse response, CsvFile<P> file, Multi<P> pages) {
        return PagedReply.send(
                response,
                pages,
                (page, first) -> {
                    String rows = file.dialect().rows(file.rows().apply(page));
                    if (!first) {
                        return Buffer.buffer(rows);
                    }
                    response.putHeader("Content-Type", MEDIA_TYPE + "; charset=utf-8")
                            .putHeader(
                                    "Content-Disposition",
                                    "attachment; filename=\"" + file.name().replaceAll("[^\\w-]", "_") + ".csv\"");
                    return Buffer.buffer(file.dialect().header(file.columns().apply(page)) + rows);
                },
                "");
    }
}
