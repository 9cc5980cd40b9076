package dev.permeate.gateway.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a request claims about where it comes from. */
@QuarkusTest
class OriginsIT extends RouteFixture {
    @Override
    String access() {
        return "trusted_networks: [{cidr: 127.0.0.1/32, roles: [read, operate]}]\nallowed_origins: [\"https://panel.example\"]\n";
    }

    @Test
    void anotherSiteCannotUseACookieOrATrustedAddress() {
        long requests = services.requests();
        String cookie = given().body(Map.of("name", "skipper", "password", SKIPPER_PASSWORD))
                .post("/api/v2/login")
                .header("Set-Cookie");
        Map<String, String> browser = Map.of("Cookie", cookie.split(";")[0]);
        assertThat(cookie).containsIgnoringCase("HttpOnly").contains("SameSite=Strict");
        assertThat(expect(
                                200,
                                given().headers(browser)
                                        .header("Origin", origin())
                                        .get("/api/v2/session"))
                        .get("name")
                        .asText())
                .isEqualTo("skipper");

        for (Map<String, String> visitor : List.of(Map.<String, String>of(), browser)) {
            for (Map<String, String> page : List.of(
                    Map.of("Origin", "https://other.example"),
                    Map.of("Origin", "null"),
                    Map.of("Origin", "http://127.0.0.1:1"),
                    Map.of("Sec-Fetch-Site", "cross-site"),
                    Map.of("Referer", "https://other.example/page"))) {
                assertThat(given().headers(visitor)
                                .headers(page)
                                .post("/units/" + OWN + "/api/dts/start")
                                .statusCode())
                        .isEqualTo(403);
                assertThat(given().headers(visitor)
                                .headers(page)
                                .get("/units/" + OWN + "/api/all")
                                .statusCode())
                        .isEqualTo(403);
            }
        }
        assertThat(raw("/units/" + OWN + "/api/all", "rebound.example")).contains(" 403 ");
        assertThat(raw("/units/" + OWN + "/api/all", "localhost")).contains(" 200 ");
        assertThat(services.requests()).isEqualTo(requests);

        Map<String, String> panel = Map.of("Origin", "https://panel.example");
        assertThat(given().headers(panel).get("/units/" + OWN + "/api/all").header("Access-Control-Allow-Origin"))
                .isEqualTo("https://panel.example");
        assertThat(given().headers(panel)
                        .header("Access-Control-Request-Method", "POST")
                        .request("OPTIONS", "/api/write/register")
                        .statusCode())
                .isEqualTo(204);
    }

    @Test
    void forwardedForCountsOnlyFromAListedProxy() {
        Map<String, String> forwarded = Map.of("X-Forwarded-For", "192.0.2.7");
        String network = "trusted_networks: [{cidr: 192.0.2.0/24, roles: [read]}]\n";
        use(network);
        assertThat(given().headers(forwarded).get("/api/v2/units").statusCode()).isEqualTo(401);

        use(network + "trusted_proxies: [127.0.0.1]\n");
        assertThat(expect(200, given().headers(forwarded).get("/api/v2/session"))
                        .get("name")
                        .asText())
                .isEqualTo("192.0.2.7");
        assertThat(given().header("X-Forwarded-For", "192.0.2.7, 203.0.113.9")
                        .get("/api/v2/units")
                        .statusCode())
                .isEqualTo(401);
    }
}
