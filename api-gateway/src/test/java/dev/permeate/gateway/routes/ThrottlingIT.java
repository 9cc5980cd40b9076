package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.Topic;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.specification.RequestSpecification;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.logging.Handler;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.stream.IntStream;
import org.jboss.logmanager.LogContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Callers that guess passwords or ask too often. */
@QuarkusTest
class ThrottlingIT extends RouteFixture {
    private static final String PASSWORD = "fair winds and secret seas";

    private final ByteArrayOutputStream log = new ByteArrayOutputStream();
    private final Handler logCopier = new StreamHandler(log, new SimpleFormatter());

    @Override
    String access() {
        return token("busy", "roles: [read, operate]");
    }

    @BeforeEach
    void copyTheLog() {
        LogContext.getLogContext().getLogger("").addHandler(logCopier);
    }

    @AfterEach
    void leaveTheLog() {
        LogContext.getLogContext().getLogger("").removeHandler(logCopier);
    }

    @Test
    void failuresAreThrottledAndJournalledWithoutSecretsWhileAStopGoesThrough() {
        use("trusted_proxies: [127.0.0.1]\n");
        assertThat(IntStream.range(0, 20)
                        .mapToObj(
                                n -> skipper(PASSWORD + n).get("/api/v2/units").statusCode()))
                .startsWith(401)
                .contains(429);
        guesser().body(Map.of("name", PASSWORD, "password", PASSWORD)).post("/api/v2/login");

        // The unit is in standby, so the orchestrator's refusal shows that the stop got as far as it could.
        expect(409, skipper(SKIPPER_PASSWORD).body(Map.of("name", "stop")).post("/api/v2/units/" + OWN + "/commands"));
        skipper(SKIPPER_PASSWORD).get("/api/v2/units/" + OTHER);

        services.awaitMessage(Topic.EVENTS, event -> event.message().equals("skipper was refused from 203.0.113.50"));
        String journal = Json.tree(services.heard(Topic.EVENTS).toList()).toString();
        assertThat(journal)
                .contains("skipper could not log in from 203.0.113.50", "skipper logged in from 203.0.113.50");
        logCopier.flush();
        assertThat(log.toString(StandardCharsets.UTF_8)).contains("The access file has been read again");
        assertThat(List.of(
                        journal,
                        log.toString(StandardCharsets.UTF_8),
                        as("admin").get("/units/" + OWN + "/api/config").asString()))
                .allSatisfy(text -> assertThat(text).doesNotContain(PASSWORD, SKIPPER_PASSWORD, "secret-"));
    }

    @Test
    void queriesHaveARateAndReadsFromMemoryDoNot() throws Exception {
        assertThat(statusesUntilLimited("GET", "/api/v2/events?limit=none", 20_000))
                .contains(429);
        assertThat(statusesUntilLimited("GET", "/api/v2/units/" + OWN, 300)).containsOnly(200);
    }

    /** Each body is refused with 400, but only after it has been counted. */
    @Test
    void targetsAndLockOutsHaveARateThatNoOtherCommandUsesUp() throws Exception {
        String unit = "/api/v2/units/" + OWN;

        assertThat(statusesUntilLimited("PUT", unit + "/schedules/a", 20_000)).contains(429);
        assertThat(statusesUntilLimited("PUT", unit + "/run/until", 45)).containsOnly(400);
        assertThat(statusesUntilLimited("PUT", unit + "/service", 45)).containsOnly(400);
        assertThat(statusesUntilLimited("PUT", unit + "/service", 20_000)).contains(429);
    }

    private RequestSpecification guesser() {
        return given().header("X-Forwarded-For", "203.0.113.50");
    }

    private RequestSpecification skipper(String password) {
        return guesser().auth().preemptive().basic("skipper", password);
    }

    /** On a small machine, REST Assured sends fewer requests a second than the limit allows. */
    private Set<Integer> statusesUntilLimited(String method, String path, int most)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(origin() + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .timeout(LIMIT)
                .header("Authorization", "Bearer secret-busy")
                .build();
        Set<Integer> statuses = new HashSet<>();
        for (int sent = 0; sent < most && !statuses.contains(429); sent++) {
            statuses.add(StreamedEvents.CLIENT
                    .send(request, HttpResponse.BodyHandlers.discarding())
                    .statusCode());
        }
        return statuses;
    }
}
