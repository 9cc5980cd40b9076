package dev.permeate.history.async;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StepsTest {
    private static final Duration LIMIT = Duration.ofSeconds(60);

    @Test
    void aLongListIsDoneInOrderOneStepAtATimeOnWhicheverThreads() {
        List<Integer> items = IntStream.range(0, 50_000).boxed().toList();
        List<Integer> done = new ArrayList<>();
        AtomicInteger running = new AtomicInteger();

        Steps.each(items, item -> {
                    assertThat(running.incrementAndGet()).isOne();
                    Uni<Void> step =
                            item < 30_000 ? Steps.done() : Steps.done().emitOn(Infrastructure.getDefaultWorkerPool());
                    return step.invoke(() -> done.add(item)).invoke(running::decrementAndGet);
                })
                .await()
                .atMost(LIMIT);

        assertThat(done).isEqualTo(items);
    }

    @Test
    void noStepFollowsOneThatFailed() {
        List<Integer> begun = new ArrayList<>();
        Uni<Void> all = Steps.each(List.of(1, 2, 3), item -> {
            begun.add(item);
            return item == 2 ? Uni.createFrom().failure(new IllegalStateException("two")) : Steps.done();
        });

        assertThatThrownBy(() -> all.await().atMost(LIMIT)).hasMessage("two");
        assertThat(begun).containsExactly(1, 2);
    }

    @Test
    void uncancellableWorkRunsToItsEnd() {
        CompletableFuture<Integer> answer = new CompletableFuture<>();
        AtomicInteger stored = new AtomicInteger();

        Steps.uncancellable(Uni.createFrom().completionStage(answer).invoke(stored::set))
                .subscribe()
                .with(item -> {})
                .cancel();
        answer.complete(7);

        assertThat(stored).hasValue(7);
    }
}
