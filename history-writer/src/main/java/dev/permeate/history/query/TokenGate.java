package dev.permeate.history.query;

import dev.permeate.bus.service.Secrets;
import dev.permeate.contracts.message.Json;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.microprofile.config.Config;

/** Lets nobody but the gateway past the probes and the metrics. */
@Singleton
final class TokenGate {
    private static final int BEFORE_ALL_ROUTES = 1000;
    private static final Set<String> OPEN =
            Set.of("/q/health", "/q/health/live", "/q/health/ready", "/q/health/started", "/q/metrics");

    private final byte[] expected;

    TokenGate(Config config) {
        String token = Secrets.read(config, "permeate.history.token")
                .filter(text -> !text.isBlank())
                .orElseThrow(
                        () -> new IllegalStateException(
                                "Set PERMEATE_HISTORY_TOKEN or PERMEATE_HISTORY_TOKEN_FILE to the secret that the gateway sends"));
        expected = ("Bearer " + token).getBytes(StandardCharsets.UTF_8);
    }

    void install(@Observes Filters filters) {
        filters.register(this::check, BEFORE_ALL_ROUTES);
    }

    private void check(RoutingContext context) {
        String sent = Objects.requireNonNullElse(context.request().getHeader("Authorization"), "");
        // The time that this takes depends only on the length of its first argument.
        if (MessageDigest.isEqual(sent.getBytes(StandardCharsets.UTF_8), expected)
                || OPEN.contains(context.request().path())) {
            context.next();
            return;
        }
        context.response()
                .setStatusCode(401)
                .putHeader("WWW-Authenticate", "Bearer")
                .putHeader("Content-Type", "application/json")
                .end(Buffer.buffer(Json.write(Map.of("detail", "This port answers only the gateway."))));
    }
}
