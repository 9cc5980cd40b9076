package dev.permeate.history.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.history.HistoryFailure;
import dev.permeate.contracts.history.HistoryFailure.Reason;
import dev.permeate.contracts.history.HistoryQuery;
import dev.permeate.contracts.history.HistoryQuery.Values;
import dev.permeate.contracts.history.Slice;
import dev.permeate.contracts.history.Span;
import dev.permeate.contracts.history.ValuePage;
import dev.permeate.contracts.message.Json;
import dev.permeate.history.fixture.HistoryFixture;
import io.quarkus.test.junit.QuarkusTest;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class QueryPortIT extends HistoryFixture {
    @Test
    void onlyTheProbesAreAnsweredWithoutTheToken() {
        byte[] reset = Json.write(new HistoryQuery.ResetMembrane(unit.id(), null, "stranger"));
        for (String sent : List.of("", "Bearer wrong", "Bearer " + TOKEN + "x", TOKEN)) {
            HttpRequest.Builder request =
                    request(HistoryQuery.PATH).POST(HttpRequest.BodyPublishers.ofByteArray(reset));
            assertThat(status(sent.isEmpty() ? request : request.header("Authorization", sent)))
                    .as(sent)
                    .isEqualTo(401);
        }
        assertThat(membrane().reset()).isNull();
        assertThat(status(request("/"))).isEqualTo(401);
        assertThat(status(request("/q/health/live"))).isEqualTo(200);
        assertThat(finish(send(request("/q/metrics"))).body())
                .asString(StandardCharsets.UTF_8)
                .contains("permeate_history_scans_stored_total");
    }

    @Test
    void aQueryOutOfBoundsIsRefused() {
        Span range = new Span(0, 9);
        Map<String, Object> tooMany = Map.of("type", "alarms", "range", range, "limit", 101);
        Map<String, Object> backwards = Map.of("type", "alarms", "range", new Span(9, 0), "limit", 1);
        Map<String, Object> longPage =
                Map.of("type", "runs", "unit", unit.id(), "slice", new Slice(range, false, null, 501));

        assertThat(refusalOf(tooMany).detail()).contains("limit is out of bounds");
        assertThat(refusalOf(backwards).detail()).contains("range is out of bounds");
        assertThat(refusalOf(longPage).detail()).contains("limit is out of bounds");
        assertThat(refusalOf(Map.of("type", "gossip")).detail()).contains("cannot read the query");
    }

    @Test
    void fourQueriesRunAndSixtyFourWaitWhileDownloadsAndWritersGoOn() throws SQLException {
        List<CompletableFuture<HttpResponse<byte[]>>> replies;
        try (Connection lock = lock("event")) {
            replies = IntStream.range(0, 4 + 64 + 2)
                    .mapToObj(n -> post(HistoryQuery.PATH, allEvents()))
                    .toList();
            eventually(() -> replies.stream().filter(CompletableFuture::isDone).count() >= 2 && waitingForLocks() >= 4);
            assertThat(waitingForLocks()).isEqualTo(4);

            live(unit.numberedScans(START, 3));
            Values download = new Values(unit.id(), List.of("level"), Span.ALL, null, null, 10);
            assertThat(read(finish(post(HistoryQuery.PATH + "?download=true", download)), 200, ValuePage.class)
                            .series()
                            .get("level"))
                    .hasSize(3);
        }
        assertThat(replies.stream().map(reply -> finish(reply)).filter(reply -> reply.statusCode() != 200))
                .map(reply -> read(reply, 422, HistoryFailure.class))
                .containsExactly(HistoryFailure.BUSY, HistoryFailure.BUSY);
    }

    @Test
    void queriesThatPostgresFailsGiveTheirPlacesBack() throws SQLException {
        try (Connection lock = lock("event")) {
            List<CompletableFuture<HttpResponse<byte[]>>> replies = IntStream.range(0, 4)
                    .mapToObj(n -> post(HistoryQuery.PATH, allEvents()))
                    .toList();
            eventually(() -> waitingForLocks() == 4);
            sql("select pg_cancel_backend(pid) from pg_stat_activity where wait_event_type = 'Lock'");
            assertThat(replies)
                    .map(reply -> read(finish(reply), 422, HistoryFailure.class).reason())
                    .containsOnly(Reason.HISTORY_UNAVAILABLE);
        }
        assertThat(events()).isEmpty();
    }

    private static int status(HttpRequest.Builder request) {
        return finish(send(request)).statusCode();
    }
}
