package dev.permeate.contracts.message;

import com.fasterxml.jackson.annotation.JsonValue;

/** How far a value can be trusted, under its OPC UA name. */
public enum Status {
    GOOD("Good", 0x0000),
    /** Modbus exception 01. */
    BAD_NOT_SUPPORTED("BadNotSupported", 0x803D),
    /** Modbus exception 02 or 03, or words that are no value of the tag's type. */
    BAD_OUT_OF_RANGE("BadOutOfRange", 0x803C),
    /** Modbus exception 04, 05 or 06. */
    BAD_DEVICE_FAILURE("BadDeviceFailure", 0x808B),
    /** Modbus exception 0A or 0B, a timeout, a broken frame, or no connection. */
    BAD_COMMUNICATION_ERROR("BadCommunicationError", 0x8005),
    BAD_WAITING_FOR_INITIAL_DATA("BadWaitingForInitialData", 0x8032),
    /** A derived tag that has no value just now, or an empty bucket of history. */
    BAD_NO_DATA("BadNoData", 0x809B),
    /** Older than three scans plus the timeout. */
    UNCERTAIN_LAST_USABLE_VALUE("UncertainLastUsableValue", 0x4090),
    /** The raw value is one that the tag lists under {@code invalid}, or an OPC UA server says so. */
    BAD_SENSOR_FAILURE("BadSensorFailure", 0x808C),
    /** Any bad status of an OPC UA server that has no name here. It and the rest come only from such a server. */
    BAD("Bad", 0x8000),
    BAD_NODE_ID_UNKNOWN("BadNodeIdUnknown", 0x8034),
    BAD_NOT_READABLE("BadNotReadable", 0x803A),
    BAD_USER_ACCESS_DENIED("BadUserAccessDenied", 0x801F),
    BAD_CONFIGURATION_ERROR("BadConfigurationError", 0x8089),
    BAD_NOT_CONNECTED("BadNotConnected", 0x808A),
    BAD_NO_COMMUNICATION("BadNoCommunication", 0x8031),
    BAD_OUT_OF_SERVICE("BadOutOfService", 0x808D),
    /** Any uncertain status of an OPC UA server that has no name here. */
    UNCERTAIN("Uncertain", 0x4000),
    UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE("UncertainNoCommunicationLastUsableValue", 0x408F),
    UNCERTAIN_SUBSTITUTE_VALUE("UncertainSubstituteValue", 0x4091),
    UNCERTAIN_INITIAL_VALUE("UncertainInitialValue", 0x4092),
    UNCERTAIN_SENSOR_NOT_ACCURATE("UncertainSensorNotAccurate", 0x4093),
    UNCERTAIN_ENGINEERING_UNITS_EXCEEDED("UncertainEngineeringUnitsExceeded", 0x4094),
    UNCERTAIN_SUB_NORMAL("UncertainSubNormal", 0x4095);

    private final String text;
    private final long code;

    Status(String text, long highWord) {
        this.text = text;
        this.code = highWord << Short.SIZE;
    }

    @JsonValue
    public String text() {
        return text;
    }

    /** Its number in OPC UA. */
    public long code() {
        return code;
    }
}
