package dev.permeate.history.query;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.history.async.Steps;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Lets a few queries run at once. The others wait in order, and fail as busy if too many wait or the wait is too long. */
final class QueryLimit {
    private final int maxWaiting;
    private final Duration maxWait;
    private final Queue<CompletableFuture<Boolean>> waiting = new ArrayDeque<>();
    private int free;

    QueryLimit(int atOnce, int maxWaiting, Duration maxWait) {
        this.free = atOnce;
        this.maxWaiting = maxWaiting;
        this.maxWait = maxWait;
    }

    /** A query keeps its place until it ends, even if its caller has gone, since PostgreSQL is still working on it. */
    <T> Uni<T> run(Supplier<Uni<T>> query) {
        return Steps.uncancellable(Uni.createFrom()
                .completionStage(this::enter)
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .chain(entered -> entered
                        ? Uni.createFrom().deferred(query::get).eventually(this::leave)
                        : Uni.createFrom().failure(new QueryException(HistoryFailure.BUSY))));
    }

    /** Completes with true once the query has a place, or with false if it gets none. */
    private synchronized CompletableFuture<Boolean> enter() {
        if (free > 0) {
            free--;
            return CompletableFuture.completedFuture(true);
        }
        waiting.removeIf(CompletableFuture::isDone);
        if (waiting.size() >= maxWaiting) {
            return CompletableFuture.completedFuture(false);
        }
        CompletableFuture<Boolean> turn = new CompletableFuture<>();
        waiting.add(turn);
        return turn.completeOnTimeout(false, maxWait.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Hands the place to the first query that is still waiting. */
    private synchronized void leave() {
        while (!waiting.isEmpty()) {
            if (waiting.remove().complete(true)) {
                return;
            }
        }
        free++;
    }
}
