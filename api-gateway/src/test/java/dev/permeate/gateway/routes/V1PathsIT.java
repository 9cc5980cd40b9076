package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.quarkus.test.junit.QuarkusTest;
import io.restassured.response.Response;
import org.junit.jupiter.api.Test;

/** How the v1 API treats methods and paths. */
@QuarkusTest
class V1PathsIT extends RouteFixture {
    @Test
    void methodsAndPathsAreTreatedAsFlaskDid() {
        String base = "/units/" + OWN;

        Response head = given().request("HEAD", base + "/api/all");
        assertThat(head.statusCode()).isEqualTo(200);
        assertThat(head.asString()).isEmpty();
        assertThat(given().request("OPTIONS", base + "/api/dts/stop").header("Allow"))
                .isEqualTo("OPTIONS, POST");
        assertThat(expect(405, given().get(base + "/api/dts/stop")).get("allowed_methods"))
                .hasSize(2);
        assertThat(expect(404, given().get(base + "/api/status/")).get("error").asText())
                .isEqualTo("Not Found");
    }

    @Test
    void theBarePathMeansTheDefaultUnitAndAnotherKindOfUnitSaysSo() {
        surroundings.setDefaultUnit(TANK);
        try {
            await().until(() -> given().get("/api/all").statusCode() == 404);
            assertThat(expect(404, given().get("/api/all")).get("message").asText())
                    .contains(TANK, "no watermaker");
        } finally {
            surroundings.setDefaultUnit(FED);
            await().until(() -> given().get("/api/all").statusCode() == 200);
        }
        assertThat(expect(404, given().get("/units/nobody/api/all")).get("code").asText())
                .isEqualTo("unknown_unit");
    }
}
