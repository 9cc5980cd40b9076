package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.message.InputValue;
import dev.permeate.contracts.message.Topic;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class InputsIT extends RouteFixture {
    private static final String UNIT = "/api/v2/units/" + TANK;

    private Response put(String path, String body) {
        return given().body(body).put(UNIT + path);
    }

    @Test
    void anOperatorsValueGoesToTheTopicWithItsTimeAndSender() {
        expect(403, as("read").body("{\"value\": 1}").put(UNIT + "/inputs/heel"));

        JsonNode reply = expect(200, as("operate").body("{\"value\": -12.5}").put(UNIT + "/inputs/heel"));

        assertThat(reply.get("stale_after_ms").asLong()).isEqualTo(120_000);
        assertThat(services.awaitMessage(Topic.INPUTS, value -> value.value() == -12.5))
                .isEqualTo(new InputValue(
                        1, TANK, "heel", Instant.parse(reply.get("time").asText()), -12.5, null, "operate"));
    }

    @Test
    void aRefusalSaysWhatToDoInstead() {
        String one = "{\"value\": 1}";

        assertThat(expect(404, put("/inputs/level", one)).toString())
                .contains("unknown_input", "It has heel, wind, feed");
        assertThat(expect(400, put("/inputs/feed", one)).toString()).contains("read_only", "unit:fed/feed_pressure");
        assertThat(expect(400, put("/tags/heel", one)).toString()).contains("PUT " + UNIT + "/inputs/heel");
        for (String value : List.of("\"5\"", "true", "[5]", "null", "1e16", "1e999", "NaN", "1, \"unit\": 2")) {
            expect(400, put("/inputs/heel", "{\"value\": " + value + "}"));
        }
    }

    @Test
    void aFloodOfValuesUsesUpTheAllowanceOfThatInputAlone() {
        String one = "{\"value\": 1}";

        // Refused values count too, and take no time.
        assertThat(IntStream.range(0, 5000)
                        .map(n -> put("/inputs/wind", "{}").statusCode())
                        .anyMatch(status -> status == 429))
                .isTrue();

        expect(200, put("/inputs/heel", one));
        expect(409, given().body(Map.of("name", "skip")).post("/api/v2/units/" + OWN + "/commands"));
    }

    @Test
    void theViewsListInputsAmongTheTags() {
        assertThat(expect(200, given().get(UNIT)).at("/tags/heel").toString())
                .isEqualTo("{\"value\":null,\"status\":\"BadWaitingForInitialData\",\"unit\":\"deg\"}");
        assertThat(expect(200, given().get(UNIT + "/profile")).get("tags").findValuesAsText("from"))
                .containsExactly("null", "null", "unit:fed/feed_pressure");
        assertThat(expect(200, given().get("/api/v2/units"))
                        .at("/units/3/inputs/feed")
                        .asText())
                .isEqualTo("PSI");
    }
}
