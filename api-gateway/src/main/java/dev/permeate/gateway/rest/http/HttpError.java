package dev.permeate.gateway.rest.http;

import dev.permeate.gateway.application.refusal.Refusal;
import java.util.Map;
import java.util.Objects;

/** An error as HTTP tells it: a refusal of the application layer, or one that only HTTP has, such as a wrong method. */
public class HttpError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    static final Map<Class<? extends Refusal>, Integer> STATUSES = Map.ofEntries(
            Map.entry(Refusal.Invalid.class, 400),
            Map.entry(Refusal.Unauthenticated.class, 401),
            Map.entry(Refusal.Forbidden.class, 403),
            Map.entry(Refusal.NotFound.class, 404),
            Map.entry(Refusal.Conflict.class, 409),
            Map.entry(Refusal.Stale.class, 412),
            Map.entry(Refusal.Unprocessable.class, 422),
            Map.entry(Refusal.RateLimited.class, 429),
            Map.entry(Refusal.InternalFault.class, 500),
            Map.entry(Refusal.RefusedByPlc.class, 502),
            Map.entry(Refusal.Unavailable.class, 503),
            Map.entry(Refusal.OutcomeUnknown.class, 504));

    private final int status;
    private final String code;

    public HttpError(int status, String code, String message) {
        super(message, null, false, false);
        this.status = status;
        this.code = code;
    }

    public static HttpError of(Refusal refusal) {
        return new HttpError(
                Objects.requireNonNull(STATUSES.get(refusal.getClass())), refusal.code(), refusal.message());
    }

    public int status() {
        return status;
    }

    public String code() {
        return code;
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
