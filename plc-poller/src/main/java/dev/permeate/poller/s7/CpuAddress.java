package dev.permeate.poller.s7;

import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.poller.driver.DeviceAddress;
import java.util.Locale;

/** Where a Siemens CPU listens. It is stored in pulse notes, so its fields must keep their names. */
record CpuAddress(String host, int port, int rack, int slot) implements DeviceAddress {
    CpuAddress {
        host = host.toLowerCase(Locale.ROOT);
    }

    @Override
    public PlcProtocol protocol() {
        return PlcProtocol.S7;
    }

    /** A connection leads to one CPU only. */
    @Override
    public String endpoint() {
        return host + ":" + port + "/" + rack + "/" + slot;
    }
}
