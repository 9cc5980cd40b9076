package dev.permeate.systemtests.access;

import static dev.permeate.systemtests.harness.Rest.await;
import static dev.permeate.systemtests.harness.Rest.stream;
import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.systemtests.harness.Child;
import dev.permeate.systemtests.harness.EventStream;
import dev.permeate.systemtests.harness.Rest;
import dev.permeate.systemtests.harness.Waiting;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a caller sees of history, and of the units that the real services report on. */
class VisibilityTest extends BehindLogin {

    @Test
    void listsStreamsAndTheJournalShowOnlyTheCallersUnits() {

        await(
                () -> as("read").get("/api/v2/events?unit=" + other.id()),
                page -> !page.get("events").isEmpty());

        assertThat(List.of("/api/v2/units", "/api/v2/alarms?all=true", "/api/v2/events", "/api/v2/system"))
                .allSatisfy(
                        path -> assertThat(skipper(skipperPassword).get(path).asString())
                                .as(path)
                                .contains(own.id())
                                .doesNotContain(other.id()));
        assertThat(skipper(skipperPassword)
                        .get("/api/v2/events?unit=" + other.id())
                        .statusCode())
                .isEqualTo(403);
        try (EventStream stream = stream(skipper(skipperPassword), "/api/v2/stream")) {
            Waiting.until(
                    "a few snapshots",
                    () -> stream.all().stream()
                                    .filter(item -> item.name().equals("snapshot"))
                                    .count()
                            > 4);
            assertThat(stream.all()).noneMatch(item -> item.data().toString().contains(other.id()));
        }
    }

    @Test
    void theHistoryPortAnswersOnlyTheGateway() {
        String direct = "http://" + stack.child(Child.HISTORY).address();

        assertThat(Rest.given(direct).get("/api/v2/events").statusCode()).isEqualTo(401);
        assertThat(Rest.given(direct)
                        .header("Authorization", "Bearer secret-admin")
                        .get("/api/v2/events")
                        .statusCode())
                .isEqualTo(401);
    }

    @Test
    void onlyAnAdminReadsAccessEventsAndNoLogHoldsASecret() {
        String guess = "fair winds and secret seas";
        use("trusted_proxies: [127.0.0.1]\n");
        for (String password : List.of(guess, skipperPassword)) {
            skipper(password).header("X-Forwarded-For", "203.0.113.50").get("/api/v2/units/" + other.id());
        }

        String journal = await(
                        () -> as("admin").get("/api/v2/events?kind=access&order=desc&limit=500"),
                        page -> page.toString().contains("skipper was refused from 203.0.113.50")
                                && page.toString().contains("skipper could not log in from 203.0.113.50"))
                .toString();

        assertThat(List.of(journal, stack.logs()))
                .allSatisfy(text -> assertThat(text).doesNotContain(guess, skipperPassword, "secret-"));
        assertThat(as("read").get("/api/v2/events?order=desc&limit=500").asString())
                .doesNotContain("203.0.113.50");
    }

    private static RequestSpecification skipper(String password) {
        return stack.given().auth().preemptive().basic("skipper", password);
    }
}
