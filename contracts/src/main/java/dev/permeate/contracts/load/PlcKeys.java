package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.contracts.fleet.SerialLine;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.contracts.profile.Profile;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of a unit that say how its PLC is reached. */
record PlcKeys(String host, int port, int unitId, PlcConnection connection) {
    static final List<String> KEYS = Stream.of(PlcProtocol.values())
            .flatMap(protocol -> keysOf(protocol).stream())
            .distinct()
            .toList();

    private static final int MAX_PORT = 65535;
    private static final int MAX_UNIT_ID = 255;
    private static final int MAX_RACK = 7;
    private static final int MAX_SLOT = 31;
    private static final int USUAL_BAUD = 9600;
    private static final String IPV6 = "(?:[0-9A-Fa-f]{0,4}:){2,7}[0-9A-Fa-f.]{0,15}(?:%[\\w.-]{1,32})?";
    private static final Pattern HOST = Pattern.compile("\\w[\\w.-]{0,252}|" + IPV6 + "|\\[" + IPV6 + "]");
    private static final Pattern SERIAL = Pattern.compile("/\\P{C}{1,252}");

    private static List<String> keysOf(PlcProtocol protocol) {
        return switch (protocol) {
            case MODBUS_TCP ->
                Stream.concat(Stream.of("host", "port", "unit_id"), QuirkReader.KEYS.stream())
                        .toList();
            case MODBUS_RTU_TCP -> List.of("host", "port", "unit_id", "request_gap", "connect_delay", "write_function");
            case MODBUS_RTU ->
                List.of(
                        "serial",
                        "baud",
                        "parity",
                        "stop_bits",
                        "unit_id",
                        "request_gap",
                        "connect_delay",
                        "write_function");
            case OPCUA -> OpcUaServerReader.KEYS;
            case S7 -> List.of("host", "port", "rack", "slot");
            case ETHERNET_IP -> List.of("host", "port", "slot");
        };
    }

    /** @param profile null if it could not be read */
    static Optional<PlcKeys> read(YamlMapping entry, @Nullable Profile profile) {
        Optional<PlcProtocol> given = entry.has("protocol")
                ? entry.get("protocol").choice(PlcProtocol.class)
                : Optional.of(PlcProtocol.MODBUS_TCP);
        if (given.isEmpty()) {
            return Optional.empty();
        }
        PlcProtocol protocol = given.get();
        forbidOthers(entry, protocol);
        if (profile != null && profile.scheme() != protocol.scheme()) {
            entry.fault("the protocol " + protocol.text() + " needs a profile with " + addresses(protocol.scheme())
                    + ", and " + profile.id() + " has " + addresses(profile.scheme()));
        }
        return switch (protocol) {
            case MODBUS_TCP -> onNetwork(entry, 502, 0, new PlcConnection.ModbusTcp(quirks(entry, profile)));
            case MODBUS_RTU_TCP -> onNetwork(entry, 502, 1, new PlcConnection.ModbusRtuTcp(quirks(entry, profile)));
            case MODBUS_RTU -> onSerialLine(entry, quirks(entry, profile));
            case OPCUA -> OpcUaServerReader.read(entry).map(PlcKeys::atFirstEndpoint);
            case S7 ->
                onNetwork(
                        entry,
                        102,
                        0,
                        new PlcConnection.S7(
                                entry.get("rack").integer(0, MAX_RACK).orElse(0),
                                entry.get("slot").integer(0, MAX_SLOT).orElse(1)));
            case ETHERNET_IP ->
                onNetwork(
                        entry,
                        44_818,
                        0,
                        new PlcConnection.EtherNetIp(
                                entry.get("slot").integer(0, MAX_SLOT).orElse(0)));
        };
    }

    private static String addresses(AddressScheme scheme) {
        return scheme == AddressScheme.MODBUS ? "Modbus addresses" : "'dialect: " + scheme.text() + "'";
    }

    private static void forbidOthers(YamlMapping entry, PlcProtocol protocol) {
        List<String> own = keysOf(protocol);
        for (String key : KEYS) {
            if (entry.has(key) && !own.contains(key)) {
                entry.get(key)
                        .fault("it is for the protocol "
                                + Stream.of(PlcProtocol.values())
                                        .filter(other -> keysOf(other).contains(key))
                                        .map(PlcProtocol::text)
                                        .collect(Collectors.joining(" or "))
                                + ", and this unit's is " + protocol.text());
            }
        }
    }

    private static ModbusQuirks quirks(YamlMapping entry, @Nullable Profile profile) {
        return profile == null
                ? QuirkReader.read(entry, ModbusQuirks.NONE, false)
                : QuirkReader.read(entry, profile.quirks(), !profile.sequences().isEmpty());
    }

    /** @param firstUnitId 1 on a serial line, where 0 would reach every device at once */
    private static Optional<Integer> unitId(YamlMapping entry, int firstUnitId) {
        return entry.has("unit_id") ? entry.get("unit_id").integer(firstUnitId, MAX_UNIT_ID) : Optional.of(1);
    }

    private static Optional<PlcKeys> onNetwork(
            YamlMapping entry, int usualPort, int firstUnitId, PlcConnection connection) {
        Optional<String> host =
                entry.require("host").text(HOST, "a host name or an IP address, without a scheme or port");
        Optional<Integer> port = entry.has("port") ? entry.get("port").integer(1, MAX_PORT) : Optional.of(usualPort);
        return unitId(entry, firstUnitId)
                .flatMap(id -> host.flatMap(name -> port.map(number -> new PlcKeys(name, number, id, connection))));
    }

    private static Optional<PlcKeys> onSerialLine(YamlMapping entry, ModbusQuirks quirks) {
        int baud = entry.get("baud").integer(300, 921_600).orElse(USUAL_BAUD);
        SerialLine.Parity parity =
                entry.get("parity").choice(SerialLine.Parity.class).orElse(SerialLine.Parity.NONE);
        int stopBits = entry.get("stop_bits").integer(1, 2).orElse(1);
        Optional<String> path =
                entry.require("serial").text(SERIAL, "the whole path of a serial port, such as /dev/ttyUSB0");
        return unitId(entry, 1)
                .flatMap(id -> path.map(port -> new PlcKeys(
                        port,
                        0,
                        id,
                        new PlcConnection.ModbusRtu(new SerialLine(port, baud, parity, stopBits), quirks))));
    }

    private static PlcKeys atFirstEndpoint(OpcUaServer server) {
        InetSocketAddress first = OpcUaServer.socketOf(server.endpoints().get(0));
        return new PlcKeys(first.getHostString(), first.getPort(), 1, new PlcConnection.OpcUa(server));
    }
}
