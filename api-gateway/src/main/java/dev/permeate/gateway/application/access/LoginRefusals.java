package dev.permeate.gateway.application.access;

import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.concurrent.CompletionException;
import org.jboss.logging.Logger;

/** The ways in which a caller is turned away. */
public final class LoginRefusals {

    static final String THROTTLED = "too_many_attempts";

    private LoginRefusals() {}

    public static RefusedException noCredentials() {
        return new Refusal.Unauthenticated("unauthenticated", "Log in, or send a password or a token").exception();
    }

    static RefusedException wrongPassword() {
        return badCredentials("The name or the password is wrong");
    }

    public static RefusedException badCredentials(String reason) {
        return new Refusal.Unauthenticated("bad_credentials", reason).exception();
    }

    static RefusedException throttled() {
        return new Refusal.RateLimited(THROTTLED, "Too many failed logins; wait a minute and try again").exception();
    }

    static RefusedException unavailable(String what) {
        return new Refusal.Unavailable(
                        "login_unavailable", what + " cannot be reached, so the credentials cannot be checked")
                .exception();
    }

    /** What a failed check means for the caller. A fault of our own lets nobody in. */
    public static Refusal of(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof RefusedException refused) {
            return refused.refusal();
        }
        Logger.getLogger(LoginRefusals.class).error("Credentials could not be checked", cause);
        return new Refusal.InternalFault(
                "internal_error", "The credentials could not be checked; the gateway's log has the cause");
    }
}
