package dev.permeate.gateway.rest.login;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.MultiMap;
import org.junit.jupiter.api.Test;

class OriginAdviceTest {
    private final MultiMap headers = MultiMap.caseInsensitiveMultiMap();

    @Test
    void overPlainHttpABrowserDoesNotSayWhosePageItIsSoBothCausesAreNamed() {
        assertThat(OriginAdvice.of(headers, false))
                .contains("X-Forwarded-Host", "X-Forwarded-Proto", "trusted_proxies", "allowed_origins");
    }

    @Test
    void anotherSitesPageIsNotBlamedOnAProxy() {
        headers.add("Sec-Fetch-Site", "cross-site");

        assertThat(OriginAdvice.of(headers, false)).contains("allowed_origins").doesNotContain("proxy");
    }

    @Test
    void onlyTheHeadersThatAreMissingAreNamedAndThenTheirValues() {
        headers.add("Sec-Fetch-Site", "same-origin")
                .add("x-forwarded-for", "192.0.2.7")
                .add("x-forwarded-host", "permeate.example");
        assertThat(OriginAdvice.of(headers, true)).endsWith("must send X-Forwarded-Proto");

        headers.add("x-forwarded-proto", "https");
        assertThat(OriginAdvice.of(headers, true)).contains("host and port in X-Forwarded-Host");
    }
}
