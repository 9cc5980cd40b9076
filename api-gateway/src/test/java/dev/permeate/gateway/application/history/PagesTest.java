package dev.permeate.gateway.application.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryQuery.Values;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.message.Json;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.smallrye.mutiny.helpers.test.AssertSubscriber;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServer;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Against a stand-in for history-writer, whose pages are numbered from 0 to 2. */
class PagesTest {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    private static final Values QUERY = new Values("aurora", List.of(), new Span(0, 9), null, null, 1);

    private final Vertx vertx = Vertx.vertx();
    private final Semaphore downloads = new Semaphore(1);
    private final List<Long> asked = new CopyOnWriteArrayList<>();
    private volatile int status = 200;
    private volatile @Nullable Object instead;

    private final HttpServer server = vertx.createHttpServer()
            .requestHandler(request -> request.body().onSuccess(body -> {
                long start = body.toJsonObject().getLong("start", 0L);
                asked.add(start);
                Object reply = Objects.requireNonNullElse(
                        instead, new ValuePage(6000, Map.of(), start < 2 ? start + 1 : null));
                request.response().setStatusCode(status).end(Buffer.buffer(Json.write(reply)));
            }))
            .listen(0, "127.0.0.1")
            .toCompletionStage()
            .toCompletableFuture()
            .join();

    private final Pages<Values, ValuePage> pages = new Pages<>(
            new HistoryClient(
                    vertx, Optional.of(URI.create("http://127.0.0.1:" + server.actualPort())), Optional.empty()),
            downloads,
            QUERY,
            ValuePage.class,
            page -> Optional.ofNullable(page.next()).map(QUERY::startingAt));

    @AfterEach
    void close() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }

    @Test
    void aDownloadFetchesAPageOnlyWhenAskedAndNeverGivesItOnAnEventLoop() {
        AssertSubscriber<ValuePage> reader = pages.all()
                .invoke(() -> assertThat(Context.isOnEventLoopThread()).isFalse())
                .subscribe()
                .withSubscriber(AssertSubscriber.create());

        reader.awaitNextItem(LIMIT);
        pages.first().await().atMost(LIMIT);
        assertThat(asked).containsExactly(0L, 0L);

        reader.request(10).awaitCompletion(LIMIT);
        assertThat(asked).containsExactly(0L, 0L, 1L, 2L);
    }

    @Test
    void aDownloadWaitsForThePlaceOfOneThatIsGivenUp() {
        AssertSubscriber<ValuePage> stalled = pages.all().subscribe().withSubscriber(AssertSubscriber.create());
        stalled.awaitNextItem(LIMIT);
        AssertSubscriber<ValuePage> waiting = pages.all().subscribe().withSubscriber(AssertSubscriber.create(10));
        pages.first().await().atMost(LIMIT);
        waiting.assertHasNotReceivedAnyItem();

        stalled.cancel();

        assertThat(waiting.awaitCompletion(LIMIT).getItems()).hasSize(3);
    }

    @Test
    void aDownloadThatIsRefusedPartWayFailsAndDoesNotStartAgain() throws InterruptedException {
        AssertSubscriber<ValuePage> reader = pages.all().subscribe().withSubscriber(AssertSubscriber.create());
        reader.awaitNextItem(LIMIT);
        status = 422;
        instead = HistoryFailure.BUSY;

        assertThat(reader.request(10).awaitFailure(LIMIT).getFailure())
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.refusal())
                                .isEqualTo(new Refusal.RateLimited(
                                        "busy", HistoryFailure.BUSY.detail(), Duration.ofSeconds(5))));
        assertThat(asked).containsExactly(0L, 1L);
        assertThat(downloads.tryAcquire(LIMIT.toSeconds(), TimeUnit.SECONDS)).isTrue();
        assertThat(downloads.availablePermits()).isZero();
    }

    @Test
    void anOlderHistoryWriterOrAWrongTokenOrNoAnswerMakesHistoryUnavailable() {
        instead = Map.of("code", "not_found", "detail", "History has no route that takes this request.");
        status = 404;
        assertUnavailable("older release");
        status = 401;
        assertUnavailable("PERMEATE_HISTORY_TOKEN");
        server.close().toCompletionStage().toCompletableFuture().join();
        assertUnavailable("does not answer");
    }

    private void assertUnavailable(String reason) {
        assertThatThrownBy(() -> pages.first().await().atMost(LIMIT))
                .hasMessageContaining(reason)
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.refusal())
                                .isInstanceOf(Refusal.Unavailable.class)
                                .extracting(Refusal::code)
                                .isEqualTo("history_unavailable"));
    }
}
