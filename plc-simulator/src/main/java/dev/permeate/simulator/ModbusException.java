package dev.permeate.simulator;

/** A request that is answered with a Modbus exception. */
final class ModbusException extends Exception {
    static final int ILLEGAL_FUNCTION = 0x01;
    static final int ILLEGAL_ADDRESS = 0x02;
    static final int ILLEGAL_VALUE = 0x03;
    static final int DEVICE_FAILURE = 0x04;
    static final int DEVICE_BUSY = 0x06;
    static final int NO_GATEWAY_PATH = 0x0A;
    static final int TARGET_SILENT = 0x0B;

    private static final long serialVersionUID = 1;

    private final int code;

    ModbusException(int code) {
        super("Modbus exception " + code, null, false, false);
        this.code = code;
    }

    int code() {
        return code;
    }
}
