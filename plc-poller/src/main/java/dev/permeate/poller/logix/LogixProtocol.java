package dev.permeate.poller.logix;

import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.typed.TypedProtocol;
import dev.permeate.poller.typed.TypedRequests;
import java.time.Clock;

/** EtherNet/IP to a Logix controller. This is the only public class of its package. */
public final class LogixProtocol extends TypedProtocol<ControllerAddress, EipSession> {
    public LogixProtocol(Clock clock) {
        super(AddressScheme.LOGIX, ControllerAddress.class, clock);
    }

    @Override
    public DeviceAddress addressOf(Unit unit) {
        return new ControllerAddress(unit.host(), unit.port(), ((PlcConnection.EtherNetIp) unit.connection()).slot());
    }

    @Override
    protected EipSession sessionTo(ControllerAddress address) {
        return new EipSession(address.host(), address.port());
    }

    @Override
    protected TypedRequests requestsTo(ControllerAddress address, EipSession session) {
        return new LogixRequests(session, address.slot());
    }
}
