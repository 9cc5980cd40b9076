package dev.permeate.bus.kafka;

import dev.permeate.contracts.message.Message;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Request and reply over two topics. Give {@link #answered} to a {@link Tail} of the reply topic.
 *
 * @param <R> the reply
 */
public final class Requests<R extends Message> {
    private static final int MAX_OPEN = 10_000;

    private final Sender sender;
    private final Function<R, String> idOf;
    private final Map<String, List<CompletableFuture<R>>> open = new ConcurrentHashMap<>();

    public Requests(Publisher publisher, Function<R, String> idOf) {
        this((Sender) publisher, idOf);
    }

    public Requests(Sender sender, Function<R, String> idOf) {
        this.sender = sender;
        this.idOf = idOf;
    }

    /**
     * Sends a request and waits for the first reply with its id. Several callers may wait on one id.
     *
     * @return fails with a {@link NotSentException} if the request surely never left, and with a {@code
     *     TimeoutException} if its outcome is unknown
     */
    public CompletableFuture<R> ask(String id, Message request, Duration patience) {
        if (!sender.reachable()) {
            return CompletableFuture.failedFuture(new NotSentException("Kafka cannot be reached"));
        }
        if (open.size() >= MAX_OPEN) {
            return CompletableFuture.failedFuture(new NotSentException("too many requests are waiting for an answer"));
        }
        CompletableFuture<R> reply = new CompletableFuture<>();
        open.merge(
                id,
                List.of(reply),
                (earlier, added) ->
                        Stream.concat(earlier.stream(), added.stream()).toList());
        var unusedTimer = reply.orTimeout(patience.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((answer, failure) -> forget(id, reply));
        var unusedSend = sender.send(request).whenComplete((sent, failure) -> {
            // After any other failure the request may have arrived, so the reply is still worth waiting for.
            if (failure instanceof NotSentException) {
                reply.completeExceptionally(failure);
            }
        });
        return reply;
    }

    public void answered(R reply) {
        open.getOrDefault(idOf.apply(reply), List.of()).forEach(waiting -> waiting.complete(reply));
    }

    @SuppressWarnings("UndefinedEquals") // This very future is meant.
    private void forget(String id, CompletableFuture<R> reply) {
        open.computeIfPresent(id, (key, waiting) -> {
            List<CompletableFuture<R>> others =
                    waiting.stream().filter(other -> !other.equals(reply)).toList();
            return others.isEmpty() ? null : others;
        });
    }
}
