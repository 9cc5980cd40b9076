package dev.permeate.alarms.condition;

/** Why an action is refused, under its Part 9 result code. */
public enum ActionRefusal {
    DISABLED("Bad_ConditionDisabled", "The alarm is disabled; enable it first"),
    ALREADY_DISABLED("Bad_ConditionAlreadyDisabled", "The alarm is already disabled"),
    ALREADY_ENABLED("Bad_ConditionAlreadyEnabled", "The alarm is already enabled"),
    EVENT_UNKNOWN("Bad_EventIdUnknown", "That event is not of the alarm's latest activation; look at the alarm again"),
    ALREADY_ACKED("Bad_ConditionBranchAlreadyAcked", "The alarm is already acknowledged"),
    ALREADY_CONFIRMED("Bad_ConditionBranchAlreadyConfirmed", "The alarm has nothing left to confirm"),
    NOT_ACKED("Bad_InvalidState", "Acknowledge the alarm before confirming it"),
    ALREADY_SHELVED("Bad_ConditionAlreadyShelved", "The alarm is already shelved in that way"),
    SHELF_OUT_OF_RANGE("Bad_ShelvingTimeOutOfRange", "A shelf must be longer than zero and within the max_shelve"),
    NOT_SHELVED("Bad_ConditionNotShelved", "The alarm is not shelved");

    private final String code;
    private final String reason;

    ActionRefusal(String code, String reason) {
        this.code = code;
        this.reason = reason;
    }

    public String code() {
        return code;
    }

    public String reason() {
        return reason;
    }
}
