package dev.permeate.gateway.application.access;

import dev.permeate.gateway.application.refusal.Refusal;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Threads with a short queue, for checks that are too slow for the event loop. One pool never holds up another. */
final class CheckPool {
    private static final int MAX_WAITING = 64;

    private final ThreadPoolExecutor threads;

    CheckPool(String name, int width) {
        threads = new ThreadPoolExecutor(
                width, width, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_WAITING), task -> {
                    Thread thread = new Thread(task, name);
                    thread.setDaemon(true);
                    return thread;
                });
        threads.allowCoreThreadTimeOut(true);
    }

    <T> CompletableFuture<T> run(Supplier<T> check) {
        try {
            return CompletableFuture.supplyAsync(check, threads);
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(new Refusal.RateLimited(
                            LoginRefusals.THROTTLED, "Too many logins are waiting to be checked; try again shortly")
                    .exception());
        }
    }
}
