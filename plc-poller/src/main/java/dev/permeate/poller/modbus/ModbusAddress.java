package dev.permeate.poller.modbus;

import dev.permeate.poller.driver.DeviceAddress;
import java.util.Locale;

/** Where a unit listens. It is stored in pulse notes, so its fields must keep their names. */
record ModbusAddress(String host, int port, int unitId) implements DeviceAddress {
    ModbusAddress {
        host = host.toLowerCase(Locale.ROOT);
    }

    @Override
    public String endpoint() {
        return host + ":" + port;
    }
}
