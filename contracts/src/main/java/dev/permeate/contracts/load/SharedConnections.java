package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.PlcProtocol;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Checks that no PLC is two units, and that the units which share a connection agree on how it is made. */
final class SharedConnections {
    /** Sites are separate networks, where the same private address may well recur. */
    private record Endpoint(String site, String host, int port) {}

    private record User(String who, Object settings) {}

    private final Map<Endpoint, User> endpoints = new HashMap<>();
    private final Map<List<Object>, String> devices = new HashMap<>();

    void add(YamlMapping entry, String id, String site, PlcKeys plc, String profile) {
        String who = "'" + id + "' on line " + entry.line();
        PlcConnection connection = plc.connection();
        boolean serial = connection instanceof PlcConnection.ModbusRtu;
        Endpoint endpoint = new Endpoint(site, serial ? plc.host() : plc.host().toLowerCase(Locale.ROOT), plc.port());

        Object settings = connection instanceof PlcConnection.ModbusRtu rtu ? rtu.line() : connection.protocol();
        User first = endpoints.putIfAbsent(endpoint, new User(who, settings));
        if (first != null && !first.settings().equals(settings)) {
            entry.fault(
                    serial
                            ? "this unit is on the same serial line as " + first.who()
                                    + ", so it needs the same baud, parity and stop_bits"
                            : "this unit has the same host and port as " + first.who()
                                    + ", so it needs the same protocol");
        }

        // One OPC UA server may stand for many machines, each with a profile of its own.
        Object within = connection instanceof PlcConnection.OpcUa ? List.of(connection, profile) : connection.route();
        String other = devices.putIfAbsent(List.of(endpoint, plc.unitId(), within), who);
        if (other != null) {
            entry.fault("this unit has the same " + identifyingKeys(connection.protocol()) + " as " + other
                    + "; one PLC can be only one unit");
        }
    }

    private static String identifyingKeys(PlcProtocol protocol) {
        return switch (protocol) {
            case MODBUS_TCP, MODBUS_RTU_TCP -> "host, port and unit_id";
            case MODBUS_RTU -> "serial and unit_id";
            case OPCUA -> "endpoints, login and profile";
            case S7 -> "host, port, rack and slot";
            case ETHERNET_IP -> "host, port and slot";
        };
    }
}
