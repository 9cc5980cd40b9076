package dev.permeate.poller.logix;

import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.poller.driver.DeviceAddress;
import java.util.Locale;

/** Where a Logix controller is. It is stored in pulse notes, so its fields must keep their names. */
record ControllerAddress(String host, int port, int slot) implements DeviceAddress {
    ControllerAddress {
        host = host.toLowerCase(Locale.ROOT);
    }

    @Override
    public PlcProtocol protocol() {
        return PlcProtocol.ETHERNET_IP;
    }

    /** Each request names its slot, so the controllers of one chassis share a connection. */
    @Override
    public String endpoint() {
        return host + ":" + port;
    }
}
