package dev.permeate.gateway.opcua.session;

import dev.permeate.contracts.message.Status;
import dev.permeate.gateway.application.refusal.Refusal;
import dev.permeate.gateway.application.refusal.RefusedException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/** OPC UA's status codes for the statuses of values and for refusals. */
public final class StatusMapping {
    /** The refusals whose code says more than their kind. The alarm service's, and this door's own, are OPC UA's names. */
    private static final Map<String, Long> BY_CODE = new HashMap<>(Map.of(
            "read_only", StatusCodes.Bad_NotWritable,
            "invalid_value", StatusCodes.Bad_OutOfRange,
            "unknown_command", StatusCodes.Bad_MethodInvalid,
            "link_down", StatusCodes.Bad_NoCommunication,
            "expired", StatusCodes.Bad_OperationAbandoned));

    static {
        LongStream.of(
                        StatusCodes.Bad_ConditionBranchAlreadyAcked,
                        StatusCodes.Bad_ConditionBranchAlreadyConfirmed,
                        StatusCodes.Bad_ConditionAlreadyShelved,
                        StatusCodes.Bad_ConditionNotShelved,
                        StatusCodes.Bad_ConditionAlreadyDisabled,
                        StatusCodes.Bad_ConditionAlreadyEnabled,
                        StatusCodes.Bad_ConditionDisabled,
                        StatusCodes.Bad_ShelvingTimeOutOfRange,
                        StatusCodes.Bad_EventIdUnknown,
                        StatusCodes.Bad_ArgumentsMissing,
                        StatusCodes.Bad_TooManyArguments,
                        StatusCodes.Bad_TypeMismatch,
                        StatusCodes.Bad_MethodInvalid,
                        StatusCodes.Bad_WriteNotSupported,
                        StatusCodes.Bad_SubscriptionIdInvalid,
                        StatusCodes.Bad_MonitoredItemIdInvalid,
                        StatusCodes.Bad_ContinuationPointInvalid,
                        StatusCodes.Bad_HistoryOperationUnsupported,
                        StatusCodes.Bad_InvalidTimestampArgument,
                        StatusCodes.Bad_IndexRangeNoData,
                        StatusCodes.Bad_AggregateNotSupported,
                        StatusCodes.Bad_AggregateConfigurationRejected,
                        StatusCodes.Bad_EventFilterInvalid,
                        StatusCodes.Bad_QueryTooComplex)
                .forEach(code -> BY_CODE.put(name(code), code));
    }

    private StatusMapping() {}

    public static StatusCode of(Status status) {
        return new StatusCode(status.code());
    }

    /** It is always Bad. Of all these, only Bad_Timeout and Bad_InternalError leave it open whether something was done. */
    public static StatusCode of(Refusal refusal) {
        return new StatusCode(BY_CODE.getOrDefault(refusal.code(), byKind(refusal)));
    }

    /** For what only this door can find wrong. The code must be among those listed above. */
    public static RefusedException refusal(long code, String message) {
        return new Refusal.Invalid(name(code), message).exception();
    }

    private static long byKind(Refusal refusal) {
        if (refusal instanceof Refusal.Invalid || refusal instanceof Refusal.Unprocessable) {
            return StatusCodes.Bad_InvalidArgument;
        }
        if (refusal instanceof Refusal.Unauthenticated || refusal instanceof Refusal.Forbidden) {
            return StatusCodes.Bad_UserAccessDenied;
        }
        if (refusal instanceof Refusal.NotFound) {
            return StatusCodes.Bad_NodeIdUnknown;
        }
        if (refusal instanceof Refusal.Conflict || refusal instanceof Refusal.Stale) {
            return StatusCodes.Bad_InvalidState;
        }
        if (refusal instanceof Refusal.RateLimited) {
            return StatusCodes.Bad_TooManyOperations;
        }
        if (refusal instanceof Refusal.Unavailable) {
            return StatusCodes.Bad_ResourceUnavailable;
        }
        if (refusal instanceof Refusal.RefusedByPlc) {
            return StatusCodes.Bad_DeviceFailure;
        }
        return refusal instanceof Refusal.OutcomeUnknown ? StatusCodes.Bad_Timeout : StatusCodes.Bad_InternalError;
    }

    private static String name(long code) {
        return StatusCodes.lookup(code).orElseThrow()[0];
    }
}
