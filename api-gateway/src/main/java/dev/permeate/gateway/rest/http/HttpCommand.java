package dev.permeate.gateway.rest.http;

import dev.permeate.gateway.application.command.CommandInput;
import dev.permeate.gateway.application.command.SentAt;
import dev.permeate.gateway.application.refusal.RefusedException;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parts of a command that v1 and v2 both take from a request's headers. */
public abstract class HttpCommand implements CommandInput {
    private static final String IDEMPOTENCY_KEY = "Idempotency-Key";

    private final HttpServerRequest request;

    protected HttpCommand(RoutingContext context) {
        this.request = context.request();
    }

    @Override
    public CommandInput.@Nullable Key key() {
        String key = request.getHeader(IDEMPOTENCY_KEY);
        return key == null ? null : new CommandInput.Key(IDEMPOTENCY_KEY, key);
    }

    @Override
    public Optional<Instant> sentAt() {
        return sentAt(request).sentAt();
    }

    public static SentAt sentAt(HttpServerRequest request) {
        return () -> Optional.ofNullable(request.getHeader("Sent-At")).map(HttpCommand::time);
    }

    private static Instant time(String text) {
        try {
            Instant sent = OffsetDateTime.parse(text).toInstant();
            if (sent.isBefore(Instant.EPOCH)) {
                throw RefusedException.badRequest("Sent-At is before 1970");
            }
            return sent;
        } catch (DateTimeParseException e) {
            throw RefusedException.badRequest("Sent-At must be a time such as 2026-03-01T12:00:00.250Z");
        }
    }
}
