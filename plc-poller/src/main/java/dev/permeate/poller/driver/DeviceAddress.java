package dev.permeate.poller.driver;

import dev.permeate.contracts.fleet.PlcProtocol;

/** All that a protocol needs to reach one PLC. */
public interface DeviceAddress {
    PlcProtocol protocol();

    /** Names the connection, such as {@code host:port}. Units with the same endpoint take turns at it. */
    String endpoint();

    /** Equal for two addresses of the same PLC, however their settings differ. */
    default Object plc() {
        return this;
    }

    /** Equal for two addresses at one endpoint unless its connection must be made anew between them. */
    default Object connectionSettings() {
        return protocol();
    }

    default boolean isSamePlcAs(DeviceAddress other) {
        return plc().equals(other.plc());
    }
}
