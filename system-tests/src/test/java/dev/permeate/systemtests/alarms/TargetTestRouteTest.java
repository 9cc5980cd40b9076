package dev.permeate.systemtests.alarms;

import static dev.permeate.systemtests.harness.Rest.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.Json;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Stack;
import io.restassured.response.Response;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code POST /api/v2/notifications/test}. */
class TargetTestRouteTest {
    private static final String ROUTE = "/api/v2/notifications/test";

    private final Stack stack = Stack.shared();

    @Test
    void everyTargetIsTriedOnceAndItsAnswerIsGivenAndJournalledWithoutSecrets() throws IOException {
        try (Hook working = new Hook();
                Hook revoked = new Hook().answering(404)) {
            stack.editFleet(fleet -> fleet.set(
                    "notifications",
                    Json.tree(List.of(
                            Map.of("webhook", working.url(), "secret", "hunter2", "min_severity", 1000, "after", "1h"),
                            Map.of(
                                    "webhook",
                                    revoked.url(),
                                    "format",
                                    "discord",
                                    "headers",
                                    Map.of("X-Key", "hunter2")),
                            Map.of("email", "crew@fleet.example")))));
            assertThat(expect(400, stack.given().body(Map.of("target", 1)).post(ROUTE))
                            .path("detail")
                            .asText())
                    .endsWith("takes none");

            JsonNode reply = expect(200, stack.given().post(ROUTE));

            String id = reply.path("id").asText();
            assertThat(reply.get("targets"))
                    .extracting(
                            target -> target.get("format").asText(),
                            target -> target.get("delivered").asBoolean(),
                            target -> target.get("status").asText())
                    .containsExactly(
                            tuple("json", true, "200"), tuple("discord", false, "404"), tuple("email", false, "null"));
            assertThat(reply.at("/targets/2/answer").asText()).contains("QUARKUS_MAILER_FROM");
            assertThat(working.await("type", "test").headers()).containsKey("X-permeate-signature");
            assertThat(working.ids()).containsExactly(id);
            JsonNode journal = Rest.await(
                    () -> stack.given().get("/api/v2/events?kind=notification"),
                    page -> page.toString().contains(id + ":tested"));
            assertThat(journal.findValuesAsText("message")).contains("The test reached 1 of 3 notification targets");
            assertThat(journal.findValuesAsText("id")).contains(id);
            assertThat(reply + " " + journal).doesNotContain("hunter2", "hook-password");

            Response refusal = Stream.generate(() -> stack.given().post(ROUTE))
                    .limit(20)
                    .filter(next -> next.statusCode() != 200)
                    .findFirst()
                    .orElseThrow();
            assertThat(expect(429, refusal).path("code").asText()).isEqualTo("rate_limited");
            assertThat(refusal.header("Retry-After")).isEqualTo("10");
        }
    }
}
