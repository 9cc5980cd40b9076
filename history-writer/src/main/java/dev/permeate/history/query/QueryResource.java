package dev.permeate.history.query;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryFailure.Reason;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import dev.permeate.history.database.DatabaseException;
import dev.permeate.history.database.Schema;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.RestQuery;

/** Takes a {@link HistoryQuery} as JSON, and answers with its result or with a {@link HistoryFailure}. */
@Path(HistoryQuery.PATH)
public final class QueryResource {
    private static final Logger LOG = Logger.getLogger(QueryResource.class);
    private static final HistoryFailure NO_DATABASE = new HistoryFailure(
            Reason.HISTORY_UNAVAILABLE, "PostgreSQL does not answer. History will catch up when it does.");

    private final Schema schema;
    private final Queries queries;

    // Downloads have a limit of their own, so that they cannot keep the console's charts waiting.
    private final QueryLimit pages = new QueryLimit(4, 64, Duration.ofSeconds(10));
    private final QueryLimit downloads = new QueryLimit(4, 64, Duration.ofSeconds(10));

    QueryResource(Schema schema, Queries queries) {
        this.schema = schema;
        this.queries = queries;
    }

    /** @param download whether the query is for one of the many pages of a download */
    @POST
    public Uni<Response> answer(byte[] json, @RestQuery boolean download) {
        return Uni.createFrom()
                .item(() -> read(json))
                .chain(query -> schema.usable()
                        ? (download ? downloads : pages)
                                .run(() -> queries.answer(query).map(result -> reply(200, result)))
                        : Uni.createFrom().failure(new QueryException(NO_DATABASE)))
                .onFailure()
                .recoverWithItem(failure -> reply(422, explain(failure)));
    }

    /** A gateway of the same release cannot make a query that is unreadable or out of bounds. */
    private static HistoryQuery read(byte[] json) {
        try {
            return Json.read(json, HistoryQuery.class);
        } catch (UnreadableMessageException e) {
            throw new QueryException(
                    Reason.HISTORY_UNAVAILABLE,
                    "history-writer cannot read the query, and may be of an older release: " + e.getMessage());
        }
    }

    private static HistoryFailure explain(Throwable failure) {
        if (failure instanceof QueryException refused) {
            return refused.failure;
        }
        if (failure instanceof DatabaseException) {
            LOG.warnf("A query failed: %s", failure.getMessage());
            return NO_DATABASE;
        }
        LOG.error("A query failed", failure);
        return new HistoryFailure(Reason.INTERNAL_ERROR, "The query failed; history-writer's log says why.");
    }

    private static Response reply(int status, Object body) {
        return Response.status(status)
                .type("application/json")
                .entity(Json.write(body))
                .build();
    }
}
