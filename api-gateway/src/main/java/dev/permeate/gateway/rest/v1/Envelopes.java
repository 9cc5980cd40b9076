package dev.permeate.gateway.rest.v1;

import dev.permeate.gateway.rest.http.ErrorEnvelope;
import dev.permeate.gateway.rest.http.HttpError;
import io.netty.handler.codec.http.HttpResponseStatus;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** v1's success and error envelopes, and its way of writing times. */
@Singleton
final class Envelopes implements ErrorEnvelope {
    /**
     * The host's local time with no offset, as v1 wrote it. Python before 3.11 cannot read a Z, and a client that
     * subtracts such a time from {@code datetime.now()} fails on any offset.
     */
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT)
            .withZone(ZoneId.systemDefault());

    private final Clock clock;

    Envelopes(Clock clock) {
        this.clock = clock;
    }

    @Override
    public boolean appliesTo(String path) {
        return V1Path.of(path) != null;
    }

    @Override
    public Map<String, Object> error(HttpError refusal) {
        Map<String, Object> reply = new LinkedHashMap<>();
        reply.put("success", false);
        reply.put("error", HttpResponseStatus.valueOf(refusal.status()).reasonPhrase());
        reply.put("message", refusal.getMessage());
        reply.put("code", refusal.code());
        reply.put("timestamp", now());
        if (refusal instanceof DetailedError detailed) {
            reply.put(detailed.key(), detailed.details());
        }
        return reply;
    }

    Map<String, Object> success(String message, Map<String, Object> fields) {
        Map<String, Object> reply = new LinkedHashMap<>();
        reply.put("success", true);
        reply.put("message", message);
        reply.put("timestamp", now());
        reply.putAll(fields);
        return reply;
    }

    String now() {
        return TIME.format(clock.instant());
    }

    static @Nullable String time(@Nullable Instant time) {
        return time == null ? null : TIME.format(time);
    }
}
