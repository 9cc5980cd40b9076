package dev.permeate.history.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.history.HistoryFailure;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QueryLimitTest {
    private static final Duration LONG = Duration.ofSeconds(60);

    private final CompletableFuture<String> database = new CompletableFuture<>();

    @Test
    void queriesBeyondTheLimitWaitInOrderAndTooManyAreBusy() {
        QueryLimit limit = new QueryLimit(1, 2, LONG);
        List<String> begun = new CopyOnWriteArrayList<>();
        CompletableFuture<String> first = limit.run(this::slow).subscribeAsCompletionStage();
        List<CompletableFuture<Boolean>> waiting = Stream.of("a", "b")
                .map(name ->
                        limit.run(() -> Uni.createFrom().item(begun.add(name))).subscribeAsCompletionStage())
                .toList();

        assertBusy(limit);
        assertThat(begun).isEmpty();
        database.complete("rows");

        assertThat(first).succeedsWithin(LONG).isEqualTo("rows");
        assertThat(waiting.get(1)).succeedsWithin(LONG);
        assertThat(begun).containsExactly("a", "b");
    }

    @Test
    void aQueryKeepsItsPlaceWhenItsCallerLeavesAndOneThatWaitedTooLongTakesNone() {
        QueryLimit limit = new QueryLimit(1, 2, Duration.ofMillis(20));
        limit.run(this::slow).subscribe().with(rows -> {}).cancel();

        assertBusy(limit);
        database.complete("rows");

        assertThat(limit.run(this::slow)
                        .onFailure()
                        .retry()
                        .indefinitely()
                        .await()
                        .atMost(LONG))
                .isEqualTo("rows");
    }

    @Test
    void aQueryThatThrowsGivesItsPlaceBack() {
        QueryLimit limit = new QueryLimit(1, 0, LONG);
        for (int i = 0; i < 3; i++) {
            Uni<String> query = limit.run(() -> {
                throw new IllegalStateException("broken");
            });
            assertThatThrownBy(() -> query.await().atMost(LONG)).hasMessage("broken");
        }
    }

    private Uni<String> slow() {
        return Uni.createFrom().completionStage(database);
    }

    private void assertBusy(QueryLimit limit) {
        assertThatThrownBy(() -> limit.run(this::slow).await().atMost(LONG))
                .isInstanceOfSatisfying(
                        QueryException.class,
                        refused -> assertThat(refused.failure).isEqualTo(HistoryFailure.BUSY));
    }
}
