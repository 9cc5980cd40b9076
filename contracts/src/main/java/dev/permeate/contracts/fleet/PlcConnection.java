package dev.permeate.contracts.fleet;

import dev.permeate.contracts.profile.ModbusQuirks;

/** What it takes to reach a unit's PLC, besides its host, port and unit id. */
public sealed interface PlcConnection {

    PlcProtocol protocol();

    /**
     * What tells this PLC from another with the same host and port, in words. It is empty for Modbus TCP. Hashes of it are
     * stored, so it must stay as it is.
     */
    default String route() {
        return protocol() == PlcProtocol.MODBUS_TCP ? "" : protocol().text();
    }

    record ModbusTcp(ModbusQuirks quirks) implements PlcConnection {
        @Override
        public PlcProtocol protocol() {
            return PlcProtocol.MODBUS_TCP;
        }
    }

    record ModbusRtu(SerialLine line, ModbusQuirks quirks) implements PlcConnection {
        @Override
        public PlcProtocol protocol() {
            return PlcProtocol.MODBUS_RTU;
        }
    }

    record ModbusRtuTcp(ModbusQuirks quirks) implements PlcConnection {
        @Override
        public PlcProtocol protocol() {
            return PlcProtocol.MODBUS_RTU_TCP;
        }
    }

    record OpcUa(OpcUaServer server) implements PlcConnection {
        @Override
        public PlcProtocol protocol() {
            return PlcProtocol.OPCUA;
        }

        @Override
        public String route() {
            return "opcua " + String.join(" ", server.endpoints());
        }
    }

    record S7(int rack, int slot) implements PlcConnection {
        @Override
        public PlcProtocol protocol() {
            return PlcProtocol.S7;
        }

        @Override
        public String route() {
            return "s7 rack " + rack + " slot " + slot;
        }
    }

    record EtherNetIp(int slot) implements PlcConnection {
        @Override
        public PlcProtocol protocol() {
            return PlcProtocol.ETHERNET_IP;
        }

        @Override
        public String route() {
            return "ethernet-ip slot " + slot;
        }
    }
}
