package dev.permeate.poller;

import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.driver.Protocols;
import dev.permeate.poller.logix.LogixProtocol;
import dev.permeate.poller.modbus.ModbusProtocol;
import dev.permeate.poller.opcua.OpcUaProtocol;
import dev.permeate.poller.s7.S7Protocol;
import java.time.Clock;

/** Picks the driver for each protocol. No other part of the service knows which there are. */
public final class Drivers {
    private Drivers() {}

    public static Protocols protocols(Clock clock, DriverSurroundings surroundings) {
        return new Protocols(scheme -> switch (scheme) {
            case MODBUS -> new ModbusProtocol(clock);
            case OPCUA -> new OpcUaProtocol(clock, surroundings);
            case S7 -> new S7Protocol(clock);
            case LOGIX -> new LogixProtocol(clock);
        });
    }
}
