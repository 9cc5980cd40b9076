package dev.permeate.gateway.application.command;

import dev.permeate.contracts.automation.ServiceRules;
import dev.permeate.contracts.message.CommandReply;
import dev.permeate.contracts.message.PlcReply;
import dev.permeate.contracts.message.ServiceStatus;
import dev.permeate.gateway.application.live.UnitReading;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The refusal for each way in which a command or a write can come to nothing. */
final class ReplyRefusals {
    private ReplyRefusals() {}

    static void requireInService(@Nullable ServiceStatus service) {
        if (service == null) {
            return;
        }
        CommandReply.Refusal cause = ServiceRules.refusal(service.state());
        if (cause != null) {
            throw of(cause, ServiceRules.describe(service) + " Nothing was sent");
        }
    }

    static RefusedException linkDown(UnitReading reading) {
        String cause = reading.error() == null ? "" : " (" + reading.error() + ")";
        return new Refusal.Unavailable(
                        CommandReply.Refusal.LINK_DOWN.text(),
                        "The link to " + reading.unit().id() + " is down" + cause
                                + ", so nothing was sent. Use the unit's own panel")
                .exception();
    }

    static RefusedException of(CommandReply.Refusal cause, @Nullable String reason) {
        String message = Objects.requireNonNullElse(reason, "The command was refused");
        Refusal refusal = switch (cause) {
            case UNKNOWN_SCHEDULE -> new Refusal.NotFound(cause.text(), message);
            case UNKNOWN_COMMAND, INVALID -> new Refusal.Invalid(cause.text(), message);
            case WRONG_STATE, BUSY, NOTHING_TO_CANCEL, LOCKED_OUT, LAID_UP, PROTECTIVE_STOP, NOT_UNATTENDED ->
                new Refusal.Conflict(cause.text(), message);
            case LINK_DOWN, EXPIRED -> new Refusal.Unavailable(cause.text(), message);
        };
        return refusal.exception();
    }

    /** @param write null if the orchestrator never heard from the poller */
    static PlcReply requireDone(@Nullable PlcReply write, @Nullable String reason) {
        if (write == null) {
            throw unknown(reason);
        }
        String cause =
                Objects.requireNonNullElse(write.reason(), write.outcome().text());
        return switch (write.outcome()) {
            case DONE -> write;
            case INVALID -> throw new Refusal.Invalid("invalid_value", "Nothing was written: " + cause).exception();
            case GUARD_FAILED ->
                throw new Refusal.Conflict(CommandReply.Refusal.WRONG_STATE.text(), "Nothing was written: " + cause)
                        .exception();
            case EXPIRED, NOT_SENT ->
                throw new Refusal.Unavailable(write.outcome().text(), "Nothing was written: " + cause).exception();
            case REFUSED ->
                throw new Refusal.RefusedByPlc("plc_refused", "The PLC refused the write: " + cause).exception();
            case UNKNOWN -> throw unknown(cause);
        };
    }

    private static RefusedException unknown(@Nullable String cause) {
        return new Refusal.OutcomeUnknown(
                        "outcome_unknown",
                        "The outcome of the write is unknown, and it will not be sent again"
                                + (cause == null ? "" : ": " + cause))
                .exception();
    }
}
