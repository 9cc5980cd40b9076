package dev.permeate.poller;

import dev.permeate.poller.endpoint.Endpoints;
import dev.permeate.poller.modbus.ModbusProtocol;
import java.time.Clock;

/** Picks the protocol that PLCs are reached by. No other class knows which it is. */
final class Drivers {
    private Drivers() {}

    static Endpoints endpoints(Clock clock) {
        return new Endpoints(new ModbusProtocol(clock), clock);
    }
}
