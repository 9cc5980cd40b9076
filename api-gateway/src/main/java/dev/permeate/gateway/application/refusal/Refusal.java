package dev.permeate.gateway.application.refusal;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Why a request came to nothing. Each door maps the kinds to its own protocol, and passes the code and message on. */
public sealed interface Refusal {
    /** The cause, for a program. */
    String code();

    /** The cause, for a person. */
    String message();

    /** How long the caller should wait before trying again, where that is known. */
    default @Nullable Duration retryAfter() {
        return null;
    }

    default RefusedException exception() {
        return new RefusedException(this);
    }

    /** The request is malformed, or asks for something that is never possible. */
    record Invalid(String code, String message) implements Refusal {}

    record Unauthenticated(String code, String message) implements Refusal {}

    record Forbidden(String code, String message) implements Refusal {}

    record NotFound(String code, String message) implements Refusal {}

    /** The present state of the unit or the alarm does not allow it. */
    record Conflict(String code, String message) implements Refusal {}

    /** The request was made for a revision that is no longer the latest. */
    record Stale(String code, String message) implements Refusal {}

    /** The request is well formed, but cannot be carried out as it stands. */
    record Unprocessable(String code, String message) implements Refusal {}

    record RateLimited(
            String code, String message, @Nullable Duration retryAfter) implements Refusal {
        public RateLimited(String code, String message) {
            this(code, message, null);
        }
    }

    /** Something that the request needs is out of reach, and it is certain that nothing was done. */
    record Unavailable(
            String code, String message, @Nullable Duration retryAfter) implements Refusal {
        public Unavailable(String code, String message) {
            this(code, message, null);
        }
    }

    record RefusedByPlc(String code, String message) implements Refusal {}

    /** The request was sent and no answer came, so it may or may not have been carried out. */
    record OutcomeUnknown(String code, String message) implements Refusal {}

    /** The gateway itself failed, and has logged why. */
    record InternalFault(String code, String message) implements Refusal {}
}
