package dev.permeate.systemtests.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.systemtests.harness.Http;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a request claims about where it comes from. */
class OriginsTest extends BehindLogin {
    @Test
    void anotherSiteCannotUseACookieOrATrustedAddress() {
        use(
                "trusted_networks: [{cidr: 127.0.0.1/32, roles: [read, operate]}]\nallowed_origins: [\"https://panel.example\"]\n");
        String cookie = anonymous
                .post("/api/v2/login", Map.of("name", "skipper", "password", skipperPassword))
                .header("Set-Cookie");
        Http browser = anonymous.header("Cookie", cookie.split(";")[0]);
        assertThat(cookie).containsIgnoringCase("HttpOnly").contains("SameSite=Strict");
        assertThat(browser.header("Origin", stack.url())
                        .get("/api/v2/session")
                        .expect(200)
                        .get("name")
                        .asText())
                .isEqualTo("skipper");

        for (Http visitor : List.of(anonymous, browser)) {
            for (Http page : List.of(
                    visitor.header("Origin", "https://other.example"),
                    visitor.header("Origin", "null"),
                    visitor.header("Origin", "http://127.0.0.1:1"),
                    visitor.header("Sec-Fetch-Site", "cross-site"),
                    visitor.header("Referer", "https://other.example/page"))) {
                assertThat(page.post("/units/" + own.id() + "/api/dts/start", null)
                                .status())
                        .isEqualTo(403);
                assertThat(page.get("/units/" + own.id() + "/api/all").status()).isEqualTo(403);
            }
        }
        assertThat(raw("/units/" + own.id() + "/api/all", "rebound.example")).contains(" 403 ");
        assertThat(raw("/units/" + own.id() + "/api/all", "localhost")).contains(" 200 ");
        assertThat(own.writes()).isEmpty();

        Http panel = anonymous.header("Origin", "https://panel.example");
        assertThat(panel.get("/units/" + own.id() + "/api/all").header("Access-Control-Allow-Origin"))
                .isEqualTo("https://panel.example");
        assertThat(panel.header("Access-Control-Request-Method", "POST")
                        .send("OPTIONS", "/api/write/register", null)
                        .status())
                .isEqualTo(204);
    }

    @Test
    void forwardedForCountsOnlyFromAListedProxy() {
        Http forwarded = anonymous.header("X-Forwarded-For", "192.0.2.7");
        String network = "trusted_networks: [{cidr: 192.0.2.0/24, roles: [read]}]\n";
        use(network);
        assertThat(forwarded.get("/api/v2/units").status()).isEqualTo(401);

        use(network + "trusted_proxies: [127.0.0.1]\n");
        assertThat(forwarded.get("/api/v2/session").expect(200).get("name").asText())
                .isEqualTo("192.0.2.7");
        assertThat(anonymous
                        .header("X-Forwarded-For", "192.0.2.7, 203.0.113.9")
                        .get("/api/v2/units")
                        .status())
                .isEqualTo(401);
    }
}
