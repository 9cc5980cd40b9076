package dev.permeate.poller.driver;

/** All that a protocol needs to reach one PLC. Two addresses are equal if they mean the same PLC. */
public interface DeviceAddress {
    /** Names the connection, such as {@code host:port}. Units with the same endpoint take turns at it. */
    String endpoint();
}
