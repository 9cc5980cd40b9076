package dev.permeate.poller.opcua;

import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.poller.driver.DeviceAddress;
import java.util.List;

/** An OPC UA server with its login. It is stored in pulse notes, so its field must keep its name. */
record ServerAddress(OpcUaServer server) implements DeviceAddress {
    @Override
    public PlcProtocol protocol() {
        return PlcProtocol.OPCUA;
    }

    /** A session has one user, so units with different logins cannot share one. */
    @Override
    public String endpoint() {
        return String.join(" ", server.endpoints()) + " "
                + List.of(server.encrypted(), String.valueOf(server.username()), String.valueOf(server.certificate()));
    }

    @Override
    public Object plc() {
        return server.endpoints();
    }

    @Override
    public Object connectionSettings() {
        return server;
    }
}
