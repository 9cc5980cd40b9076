package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.CommandState;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Topic;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The test is the poller and the orchestrator of one unit, so that they can be late, wrong or cut off. */
@QuarkusTest
class LiveFeedsIT extends RouteFixture {
    private static final String UNIT = "/api/v2/units/" + FED;

    private static long counter;

    @Test
    void valuesTurnStaleEverywhereWhenSnapshotsStop() throws IOException {
        try (StreamedEvents stream = stream("admin", "/api/v2/stream?units=" + FED)) {
            feedUntilLive();
            JsonNode last = Json.tree(feed().time());

            JsonNode stale = stream.await(
                    "snapshot",
                    snapshot -> snapshot.get("time").equals(last)
                            && snapshot.get("link").asText().equals("down"));

            assertThat(stale.get("values")).isEmpty();
            assertThat(expect(200, given().get(UNIT))
                            .at("/tags/feed_pressure/status")
                            .asText())
                    .isEqualTo("UncertainLastUsableValue");
            assertThat(expect(200, given().get("/api/all")).get("sensors")).isEmpty();
            assertThat(expect(200, given().get("/api/health")).toString()).isEqualTo("{\"status\":\"degraded\"}");
            stream.await("ping", ping -> ping.has("time"));
        }
        await("the stream's place to be freed")
                .until(() -> given().get("/q/metrics").asString().lines().anyMatch("permeate_streams 0.0"::equals));
    }

    @Test
    void garbageBecomesADeadLetterAndStopsNothing() {
        services.sendRaw(Topic.SNAPSHOTS, FED, null);
        services.sendRaw(Topic.SNAPSHOTS, FED, "no snapshot".getBytes(StandardCharsets.UTF_8));

        services.awaitMessage(
                Topic.DEAD_LETTERS,
                letter ->
                        letter.service().equals("api-gateway") && letter.value().equals("no snapshot"));
        feedUntilLive();
    }

    @Test
    void withoutKafkaNothingIsSentAndAfterwardsAllIsWell() {
        long requests = services.requests();
        broker.stop();
        try {
            await("the gateway to miss Kafka")
                    .until(() -> given().get("/api/health").statusCode() == 503);
            JsonNode refusal = expect(503, given().body(Map.of("name", "stop")).post(UNIT + "/commands"));
            assertThat(refusal.get("code").asText()).isEqualTo("not_sent");
        } finally {
            broker.start();
        }

        feedUntilLive();
        await().until(() -> given().get("/api/health").statusCode() == 200);
        assertThat(services.requests()).isEqualTo(requests);
        services.awaitMessage(
                Topic.EVENTS, event -> event.message().startsWith("Command stop: refused. Nothing was sent"));
        expect(409, postStop("/api/v2/units/" + OWN + "/commands").join());
    }

    @ParameterizedTest
    @ValueSource(strings = {UNIT + "/commands", "/api/dts/stop"})
    void aStopGoesToTheOrchestratorThoughScansAreLate(String route) throws Exception {
        feedUntilLive();
        await().until(
                        () -> expect(200, given().get(UNIT)),
                        unit -> unit.get("link").asText().equals("down"));

        CompletableFuture<Response> reply = postStop(route);
        accept(services.awaitMessage(Topic.COMMANDS, command -> command.unit().equals(FED)));

        expect(202, reply.get());
    }

    @Test
    void aStopThatLooksLateToAnOrchestratorWhoseClockHasJustSteppedIsSentOnceMore() throws Exception {
        // Another test may have left the link down, and then the stop would not be sent at all.
        feedUntilLive();
        CompletableFuture<Response> reply = postStop(UNIT + "/commands");

        Command first =
                services.awaitMessage(Topic.COMMANDS, command -> command.unit().equals(FED));
        Instant stepped = first.time().plusSeconds(600);
        services.send(
                new CommandReply(1, first.id(), FED, stepped, CommandReply.Refusal.EXPIRED, "Late", null, null, null));
        Command second = services.awaitMessage(
                Topic.COMMANDS,
                command -> command.unit().equals(FED) && !command.id().equals(first.id()));
        accept(second);

        assertThat(expect(202, reply.get()).get("id").asText()).isEqualTo(second.id());
        assertThat(second.deadline()).isBetween(stepped, stepped.plusSeconds(30));
    }

    private CompletableFuture<Response> postStop(String route) {
        return CompletableFuture.supplyAsync(
                () -> given().body(Map.of("name", "stop")).post(route));
    }

    private void accept(Command command) {
        CommandState running = new CommandState(
                command.id(),
                command.name(),
                CommandState.Progress.RUNNING,
                null,
                command.user(),
                command.time(),
                null);
        services.send(new CommandReply(1, command.id(), FED, command.time(), null, null, running, null, null));
    }

    private void feedUntilLive() {
        long before = counter;
        await("a new snapshot to show").until(() -> {
            feed();
            JsonNode tag = expect(200, given().get(UNIT)).at("/tags/feed_pressure");
            return tag.get("status").asText().equals("Good") && tag.get("value").asLong() > before;
        });
    }

    private Snapshot feed() {
        Snapshot snapshot = new Snapshot(
                1, FED, Instant.now(), Link.UP, Map.of("feed_pressure", ++counter), Map.of(), Map.of(), null);
        services.send(snapshot);
        return snapshot;
    }
}
