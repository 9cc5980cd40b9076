package dev.permeate.systemtests.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.systemtests.harness.Http;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Callers that guess passwords or ask too often. */
class ThrottlingTest extends BehindLogin {
    private static final String PASSWORD = "fair winds and secret seas";

    @Test
    void failuresAreThrottledAndJournalledWithoutSecretsWhileAStopGoesThrough() throws IOException {
        use("trusted_proxies: [127.0.0.1]\n");
        Http guesser = anonymous.header("X-Forwarded-For", "203.0.113.50");
        assertThat(IntStream.range(0, 20)
                        .mapToObj(n -> guesser.basic("skipper", PASSWORD + n)
                                .get("/api/v2/units")
                                .status()))
                .startsWith(401)
                .contains(429);
        guesser.post("/api/v2/login", Map.of("name", PASSWORD, "password", PASSWORD));

        // The unit is in standby, so the orchestrator's refusal shows that the stop got as far as it could.
        assertThat(guesser.basic("skipper", skipperPassword)
                        .post("/api/v2/units/" + own.id() + "/commands", Map.of("name", "stop"))
                        .status())
                .isEqualTo(409);
        guesser.basic("skipper", skipperPassword).get("/api/v2/units/" + other.id());

        String journal = as("admin")
                .await(
                        "/api/v2/events?kind=access&order=desc&limit=500",
                        page -> page.toString().contains("skipper was refused from 203.0.113.50"))
                .toString();
        assertThat(journal)
                .contains("skipper could not log in from 203.0.113.50", "skipper logged in from 203.0.113.50");
        assertThat(List.of(
                        journal,
                        stack.logs(),
                        as("admin").get("/units/" + own.id() + "/api/config").body()))
                .allSatisfy(text -> assertThat(text).doesNotContain(PASSWORD, skipperPassword, "secret-"));
        assertThat(as("read").get("/api/v2/events?order=desc&limit=500").body()).doesNotContain("203.0.113.50");
    }

    @Test
    void queriesHaveARateAndReadsFromMemoryDoNot() {
        use(token("busy", "roles: [read]"));

        assertThat(IntStream.range(0, 20_000)
                        .anyMatch(
                                n -> as("busy").get("/api/v2/events?limit=none").status() == 429))
                .isTrue();
        assertThat(IntStream.range(0, 300)
                        .map(n -> as("busy").get("/api/v2/units/" + own.id()).status()))
                .containsOnly(200);
    }
}
