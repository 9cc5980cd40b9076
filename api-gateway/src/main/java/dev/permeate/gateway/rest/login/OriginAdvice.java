package dev.permeate.gateway.rest.login;

import io.vertx.core.MultiMap;
import java.util.ArrayList;
import java.util.List;

/**
 * Says what to change when a request's origin is not the gateway's. Either the page is another site's, or a proxy has
 * hidden the address under which the browser called. Anyone may read the advice, so it names no address.
 */
final class OriginAdvice {
    private static final List<String> HEADERS = List.of("X-Forwarded-Host", "X-Forwarded-Proto", "X-Forwarded-For");
    private static final String OTHER_SITE =
            "A page of another origin may call this gateway only if the access file lists it under allowed_origins";

    private OriginAdvice() {}

    /** @param listed whether the request came through one of the trusted proxies */
    static String of(MultiMap headers, boolean listed) {
        // Browsers send this over HTTPS and to localhost only. It only chooses the advice, and grants nothing.
        String site = headers.get("Sec-Fetch-Site");
        if ("same-origin".equals(site)) {
            return "The proxy before this gateway must " + proxyNeeds(headers, listed);
        }
        return site != null
                ? OTHER_SITE
                : "If this is the gateway's own page behind a proxy, the proxy must " + proxyNeeds(headers, listed)
                        + ". " + OTHER_SITE;
    }

    private static String proxyNeeds(MultiMap headers, boolean listed) {
        List<String> missing =
                HEADERS.stream().filter(name -> !headers.contains(name)).toList();
        List<String> needs = new ArrayList<>();
        if (!missing.isEmpty()) {
            needs.add("send " + String.join(", ", missing));
        }
        if (!listed) {
            needs.add("be listed under trusted_proxies in the access file (the gateway's log has its address)");
        }
        return needs.isEmpty()
                ? "put the browser's host and port in X-Forwarded-Host, and its scheme in X-Forwarded-Proto"
                : String.join(", and ", needs);
    }
}
