package dev.permeate.history.database;

import dev.permeate.history.async.Steps;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.RowSet;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.SqlConnection;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The reactive client, and Hibernate Reactive on top of it.
 *
 * <p>Every result is handed to a worker thread. What follows a statement here is often long computation, such as
 * unpacking a megabyte of scans, and on an event loop that would hold up the other connections and the health probes.
 */
@Singleton
public final class HistoryDatabase implements Sql {
    /** Longer than the pool's own wait for a connection, so that no connection arrives after its caller has given up. */
    private static final Duration TIMEOUT = Duration.ofSeconds(45);

    private final Pool pool;
    private final Context eventLoop;

    public HistoryDatabase(Pool pool, Vertx vertx) {
        this.pool = pool;
        eventLoop = VertxContext.getRootContext(vertx.getOrCreateContext());
    }

    @Override
    public Uni<RowSet<Row>> rows(String statement, @Nullable Object... arguments) {
        // A query on the pool itself leaves a timer behind when it cannot connect, which later logs an error.
        return result(pool.withConnection(connection -> execute(connection, statement, arguments)));
    }

    /**
     * Commits the work, or rolls it back if it fails. A cancelled subscriber does not interrupt it, because a step that
     * was under way could then run its statement after the connection had gone back to the pool.
     */
    public <T> Uni<T> inTransaction(Function<Sql, Uni<T>> work) {
        return Steps.uncancellable(result(pool.getConnection()).chain(connection -> transact(connection, work)));
    }

    /** Works on entities in a session and transaction of their own. */
    public <T> Uni<T> withEntities(Supplier<Uni<T>> work) {
        Uni<T> transaction = Uni.createFrom().deferred(() -> Panache.withTransaction(work));
        return result(Steps.uncancellable(transaction.runSubscriptionOn(this::runOnNewContext)));
    }

    /** The pool's {@code withTransaction} would wait for the rollback, which a frozen server never answers. */
    private static <T> Uni<T> transact(SqlConnection connection, Function<Sql, Uni<T>> work) {
        return result(connection.query("begin").execute())
                .chain(() -> work.apply((statement, arguments) -> result(execute(connection, statement, arguments))))
                .call(() -> result(connection.query("commit").execute()))
                .invoke(() -> connection.getDelegate().close())
                .onFailure()
                .invoke(() -> rollBack(connection.getDelegate()));
    }

    private static void rollBack(io.vertx.sqlclient.SqlConnection connection) {
        connection.query("rollback").execute().onComplete(done -> connection.close());
    }

    /** Panache keeps its session in the Vert.x context, so two pieces of work must never share one. */
    private void runOnNewContext(Runnable task) {
        Context own = VertxContext.createNewDuplicatedContext(eventLoop);
        VertxContextSafetyToggle.setContextSafe(own, true);
        own.runOnContext(started -> task.run());
    }

    private static Uni<RowSet<Row>> execute(SqlClient client, String statement, @Nullable Object[] arguments) {
        return client.preparedQuery(statement).execute(Tuple.wrap(Arrays.asList(arguments)));
    }

    private static <T> Uni<T> result(Uni<T> request) {
        return request.ifNoItem()
                .after(TIMEOUT)
                .fail()
                .onFailure(failure -> !(failure instanceof Error))
                .transform(DatabaseException::new)
                .emitOn(Infrastructure.getDefaultWorkerPool());
    }
}
