package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.access.Role;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** This gateway has no history writer, so a request that passes every check gets 503. */
@QuarkusTest
class MaintenanceRoutesIT extends RouteFixture {
    private static final String LIST = "/api/v2/units/" + OTHER + "/maintenance";
    private static final String DONE = LIST + "/prefilter/done";

    @Test
    void anOperatorMayReportAJobWithNoBodyAtAll() {
        assertThat(Arrays.stream(Role.values())
                        .filter(role -> as(role.text()).post(DONE).statusCode() != 403))
                .containsExactly(Role.OPERATE, Role.ADMIN);
        assertThat(expect(503, as("operate").post(DONE)).get("code").asText()).isEqualTo("history_unavailable");
        expect(
                503,
                as("operate")
                        .body(Map.of("note", "n".repeat(500), "time", "2020-03-01"))
                        .post(DONE));
        expect(503, as("read").get(LIST));
    }

    @Test
    void badInputIsRefusedWithItsCause() {
        Map.of(
                        "{\"note\": \"" + "n".repeat(501) + "\"}",
                        "at most 500",
                        "{\"note\": 5}",
                        "must be a string",
                        "{\"notes\": \"x\"}",
                        "takes note, time",
                        "{\"time\": \"+1h\"}",
                        "in the future",
                        "{\"time\": \"0024-03-01\"}",
                        "before 1970",
                        "{\"time\": \"Tuesday\"}",
                        "no time")
                .forEach((body, cause) -> assertThat(
                                expect(400, given().body(body).post(DONE))
                                        .get("detail")
                                        .asText())
                        .contains(cause));
        expect(400, given().header("Idempotency-Key", "k".repeat(1000)).post(DONE));
        expect(400, given().get(LIST + "?limit=0"));
        expect(405, given().get(DONE));
    }

    @Test
    void theProfileNamesItsItems() {
        assertThat(expect(200, given().get("/api/v2/units/" + OTHER + "/profile"))
                        .get("maintenance"))
                .hasToString("[\"prefilter\",\"pump_oil\",\"membrane_cleaning\"]");
    }
}
