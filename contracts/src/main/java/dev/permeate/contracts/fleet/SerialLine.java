package dev.permeate.contracts.fleet;

import dev.permeate.contracts.message.Named;

/**
 * A serial port and its settings. A character always has 8 data bits. Pulse notes store this, so its fields must keep their names.
 *
 * @param port such as /dev/ttyUSB0
 */
public record SerialLine(String port, int baud, Parity parity, int stopBits) {
    public enum Parity implements Named {
        NONE,
        EVEN,
        ODD
    }
}
