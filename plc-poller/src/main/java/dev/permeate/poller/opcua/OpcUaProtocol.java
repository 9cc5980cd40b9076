package dev.permeate.poller.opcua;

import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.poller.driver.DeviceAddress;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.typed.TypedProtocol;
import dev.permeate.poller.typed.TypedRequests;
import java.time.Clock;

/** OPC UA, as a client. */
public final class OpcUaProtocol extends TypedProtocol<ServerAddress, FailoverSession> {
    private final DriverSurroundings surroundings;

    public OpcUaProtocol(Clock clock, DriverSurroundings surroundings) {
        super(AddressScheme.OPCUA, ServerAddress.class, clock);
        this.surroundings = surroundings;
    }

    @Override
    public DeviceAddress addressOf(Unit unit) {
        return new ServerAddress(((PlcConnection.OpcUa) unit.connection()).server());
    }

    @Override
    protected FailoverSession sessionTo(ServerAddress address) {
        return new FailoverSession(address.server(), surroundings);
    }

    @Override
    protected TypedRequests requestsTo(ServerAddress address, FailoverSession session) {
        return new NodeRequests(session);
    }
}
