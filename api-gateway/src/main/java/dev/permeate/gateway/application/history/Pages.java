package dev.permeate.gateway.application.history;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** The result of a query that has passed its checks, to be read as one page or as a download of them all. */
public final class Pages<Q extends HistoryQuery, P> {
    /** The gateway's own refusal for want of room. One from history-writer is another instance, and is never retried. */
    @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and nothing can be added to it.
    public static final RefusedException BUSY =
            HistoryClient.refusal(HistoryFailure.BUSY).exception();

    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final Duration MAX_WAIT = Duration.ofSeconds(10);

    private final HistoryClient client;
    private final Semaphore downloads;
    private final Q query;
    private final Class<P> type;
    private final Function<P, Optional<Q>> following;

    /** @param following gives the query for the page after this one, if there is one */
    Pages(HistoryClient client, Semaphore downloads, Q query, Class<P> type, Function<P, Optional<Q>> following) {
        this.client = client;
        this.downloads = downloads;
        this.query = query;
        this.type = type;
        this.following = following;
    }

    public Q query() {
        return query;
    }

    public Uni<P> first() {
        return client.ask(query, type, false);
    }

    /** Fetches each page only when the subscriber asks for it. If too many downloads are under way, it waits for a while. */
    public Multi<P> all() {
        return Multi.createFrom()
                .resource(this::takePlace, place -> fetchAll())
                .withFinalizer((Semaphore place) -> {
                    place.release();
                })
                .onFailure(failure -> failure == BUSY)
                .retry()
                .withBackOff(PAUSE, PAUSE)
                .atMost(MAX_WAIT.dividedBy(PAUSE));
    }

    private Semaphore takePlace() {
        if (!downloads.tryAcquire()) {
            throw BUSY;
        }
        return downloads;
    }

    private Multi<P> fetchAll() {
        return Multi.createBy()
                .repeating()
                .uni(
                        () -> new AtomicReference<>(query),
                        next -> client.ask(Objects.requireNonNull(next.get()), type, true)
                                .invoke(page -> following.apply(page).ifPresent(next::set)))
                .whilst(page -> following.apply(page).isPresent());
    }
}
