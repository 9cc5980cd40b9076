package dev.permeate.poller.s7;

import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.typed.TypedProtocol;
import dev.permeate.poller.typed.TypedRequests;
import java.time.Clock;

/** Siemens S7. This is the only public class of its package. */
public final class S7Protocol extends TypedProtocol<CpuAddress, S7Session> {
    public S7Protocol(Clock clock) {
        super(AddressScheme.S7, CpuAddress.class, clock);
    }

    @Override
    public DeviceAddress addressOf(Unit unit) {
        PlcConnection.S7 cpu = (PlcConnection.S7) unit.connection();
        return new CpuAddress(unit.host(), unit.port(), cpu.rack(), cpu.slot());
    }

    @Override
    protected S7Session sessionTo(CpuAddress address) {
        return new S7Session(address);
    }

    @Override
    protected TypedRequests requestsTo(CpuAddress address, S7Session session) {
        return new S7Requests(session);
    }
}
