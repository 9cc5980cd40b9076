package dev.permeate.contracts.automation;

import dev.permeate.contracts.message.AutomationChange;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.ServiceStatus;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks a lock-out or lay-up, and words what it refuses. */
public final class ServiceRules {
    public static final int MAX_REASON_CHARS = 500;

    private ServiceRules() {}

    /** @throws IllegalArgumentException with the cause, if the reason is too long */
    public static void check(AutomationChange.SetService change) {
        if (change.reason() != null && change.reason().length() > MAX_REASON_CHARS) {
            throw new IllegalArgumentException("The reason is longer than " + MAX_REASON_CHARS + " characters");
        }
    }

    /** How commands and writes other than stop and cancel are refused; null if the unit is in service. */
    public static CommandReply.@Nullable Refusal refusal(ServiceStatus.State state) {
        return switch (state) {
            case IN_SERVICE -> null;
            case LOCKED_OUT -> CommandReply.Refusal.LOCKED_OUT;
            case LAID_UP -> CommandReply.Refusal.LAID_UP;
        };
    }

    /** Such as "The unit was locked out by skipper: changing the filter." */
    public static String describe(ServiceStatus status) {
        String what = switch (status.state()) {
            case IN_SERVICE -> "put in service";
            case LOCKED_OUT -> "locked out";
            case LAID_UP -> "laid up";
        };
        String reason = Objects.requireNonNullElse(status.reason(), "").strip();
        String why = reason.isEmpty() ? "" : ": " + reason;
        return "The unit was " + what + " by " + status.user() + why + (why.endsWith(".") ? "" : ".");
    }
}
