package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Requests that the gateway refuses by itself. */
@QuarkusTest
class V2RefusalsIT extends RouteFixture {
    @Test
    void refusalsAreProblemDetailsThatNameTheCause() {
        long requests = services.requests();
        String commands = "/api/v2/units/" + OWN + "/commands";

        refused(given().get("/api/v2/units/nobody"), 404, "unknown_unit");
        refused(given().get("/api/v2/stream?units=nobody"), 404, "unknown_unit");
        refused(given().get("/api/v2/nothing"), 404, "not_found");
        refused(given().request("DELETE", "/api/v2/units"), 405, "method_not_allowed");
        refused(given().post("/api/v2/events"), 405, "method_not_allowed");
        refused(given().get("/api/v2/alarms?all=perhaps"), 400, "bad_request");
        refused(given().get("/api/v2/stream?every=often"), 400, "bad_request");
        refused(given().get(commands + "/nothing"), 404, "unknown_command");
        refused(given().body(Map.of("name", "write")).post(commands), 400, "unknown_command");
        for (String body : List.of("", "{", "[]", "{\"name\": 5}", "{\"nmae\": \"start\"}", "[".repeat(1000))) {
            refused(given().body(body).post(commands), 400, "bad_request");
        }
        refused(given().body(Map.of("name", "x".repeat(20_000))).post(commands), 413, "body_too_large");
        refused(given().get("/api/v2/units?" + "x".repeat(20_000)), 414, "query_too_long");
        refused(
                given().header("Sent-At", "yesterday")
                        .body(Map.of("name", "start"))
                        .post(commands),
                400,
                "bad_request");
        assertThat(services.requests()).isEqualTo(requests);

        assertThat(refused(given().body(Map.of("name", "skip")).post(commands), 409, "wrong_state"))
                .contains("In standby");
    }

    @Test
    void anAlarmActionThatMakesNoSenseIsRefused() {
        String alarm = "/api/v2/units/" + TANK + "/alarms/level_high";

        refused(given().body(Map.of("duration", "soon")).post(alarm + "/shelve"), 400, "bad_request");
        refused(given().body(Map.of("comment", " ")).post(alarm + "/comment"), 400, "bad_request");
        refused(given().post(alarm + "/silence"), 404, "unknown_action");
        refused(given().get("/api/v2/units/" + TANK + "/alarms/nothing"), 404, "unknown_alarm");
    }

    @Test
    void aValueThatDoesNotFitIsRefusedAndNothingIsSent() {
        long requests = services.requests();
        for (String value : List.of("50.1", "\"5\"", "true", "[5]", "1e999")) {
            assertThat(expect(400, put("setpoint", value)).get("code").asText())
                    .as(value)
                    .isEqualTo("invalid_value");
        }
        for (String tag : List.of("level", "trigger", "litres")) {
            assertThat(expect(400, put(tag, "1")).get("code").asText()).isEqualTo("read_only");
        }
        expect(400, put("setpoint", "null"));
        expect(400, put("total", "1.5"));
        expect(404, put("nothing", "1"));
        assertThat(services.requests()).isEqualTo(requests);
    }

    private Response put(String tag, String value) {
        return given().body("{\"value\": " + value + "}").put("/api/v2/units/" + TANK + "/tags/" + tag);
    }

    private static String refused(Response reply, int status, String code) {
        JsonNode problem = expect(status, reply);
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(problem.get("status").asInt()).isEqualTo(status);
        assertThat(problem.get("code").asText()).as(reply.asString()).isEqualTo(code);
        return problem.get("detail").asText();
    }
}
