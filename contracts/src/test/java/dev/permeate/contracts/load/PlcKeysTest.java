package dev.permeate.contracts.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.PlcLayouts;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.PlcAction;
import dev.permeate.contracts.profile.ModbusQuirks;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlcKeysTest {
    private static final String PROFILES = """
            profiles:
              - {id: slow, request_gap: 80ms, tolerate: length, write_function: 16, tags: [{name: a, table: holding, address: 1}]}
              - {id: s7, dialect: s7, tags: [{name: a, at: MW0}]}
              - {id: logix, dialect: logix, tags: [{name: a, at: Count}]}
              - {id: ua, dialect: opcua, tags: [{name: a, at: 'nsu=urn:plant;s=level'}]}
              - {id: ua2, dialect: opcua, tags: [{name: a, at: 'nsu=urn:plant;s=other'}]}
            """;

    private static Fleet fleet(String... units) {
        return FleetLoader.parse(IntStream.range(0, units.length)
                .mapToObj(i -> "  - {id: u" + i + ", " + units[i] + "}\n")
                .collect(Collectors.joining("", "units:\n", PROFILES)));
    }

    private static Unit unit(String keys) {
        return fleet(keys).unit("u0").orElseThrow();
    }

    @Test
    void eachProtocolHasItsOwnDefaults() {
        assertThat(Stream.of(
                                "host: a.example",
                                "protocol: modbus-rtu-tcp, host: a.example",
                                "protocol: MODBUS_RTU, serial: /dev/ttyUSB0",
                                "protocol: s7, host: a.example, profile: s7",
                                "protocol: ethernet-ip, host: a.example, profile: logix",
                                "protocol: opcua, endpoints: 'opc.tcp://a.example/path', profile: ua")
                        .map(PlcKeysTest::unit)
                        .map(unit -> unit.host() + " " + unit.port() + " "
                                + unit.connection().route()))
                .containsExactly(
                        "a.example 502 ",
                        "a.example 502 modbus-rtu-tcp",
                        "/dev/ttyUSB0 0 modbus-rtu",
                        "a.example 102 s7 rack 0 slot 1",
                        "a.example 44818 ethernet-ip slot 0",
                        "a.example 4840 opcua opc.tcp://a.example/path");
    }

    @Test
    void aUnitsQuirksReplaceItsProfilesOneByOne() {
        assertThat(
                        unit("host: a.example, profile: slow, connect_delay: 700ms, tolerate: [unit_id], write_function: [16, 5]")
                                .connection())
                .isEqualTo(new PlcConnection.ModbusTcp(new ModbusQuirks(
                        Duration.ofMillis(80),
                        Duration.ofMillis(700),
                        true,
                        false,
                        Set.of(ModbusQuirks.ReplyPart.UNIT_ID))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            protocol: profinet, host: a                                               | one of modbus-tcp, modbus-rtu,
            host: a, baud: 9600                                                       | it is for the protocol modbus-rtu, and this unit's is modbus-tcp
            protocol: modbus-rtu                                                      | 'serial' is missing
            protocol: modbus-rtu, serial: ttyUSB0                                     | the whole path
            protocol: modbus-rtu, serial: /dev/a, unit_id: 0                          | from 1 to 255
            protocol: modbus-rtu-tcp, host: a, tolerate: [unit_id]                    | for the protocol modbus-tcp
            protocol: s7, host: a                                                     | needs a profile with 'dialect: s7'
            host: a, profile: s7                                                      | needs a profile with Modbus addresses
            host: a, request_gap: 1s                                                  | too old to trust
            host: a, write_function: 7                                                | expected 6 or 16
            host: a, write_function: [6, 16]                                          | one function for registers
            host: a, tolerate: [crc]                                                  | unit_id, transaction_id, length
            protocol: opcua, profile: ua, endpoints: []                               | 1 to 8 URLs
            protocol: opcua, profile: ua, endpoints: ['opc.tcp://me:secret@a']        | with no user in it
            protocol: opcua, profile: ua, endpoints: 'opc.tcp://a', username: me      | 'username' and 'password_env' together
            protocol: opcua, profile: ua, endpoints: 'opc.tcp://a', password: secret  | password_env
            protocol: opcua, profile: ua, endpoints: 'opc.tcp://a', username: me, password_env: KAFKA_SASL_JAAS_CONFIG | Permeate's own
            """)
    void refuses(String keys, String reason) {
        assertThatThrownBy(() -> unit(keys)).hasMessageContaining(reason).hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            protocol: modbus-rtu, serial: /dev/a | unit_id: 2, baud: 19200 | the same baud
            protocol: modbus-rtu, serial: /dev/a | name: again             | the same serial and unit_id
            host: a                              | unit_id: 2, protocol: modbus-rtu-tcp | the same protocol
            protocol: s7, host: a, profile: s7   | slot: 1                 | the same host, port, rack and slot
            """)
    void unitsThatShareAConnectionMustAgree(String first, String more, String reason) {
        assertThatThrownBy(() -> fleet(first, first + ", " + more)).hasMessageContaining(reason);
    }

    @Test
    void severalUnitsMayShareALineAChassisOrAServer() {
        String server = "protocol: opcua, endpoints: 'opc.tcp://c', profile: ";
        Fleet fleet = fleet(
                "protocol: modbus-rtu, serial: /dev/a",
                "protocol: modbus-rtu, serial: /dev/a, unit_id: 2",
                "protocol: ethernet-ip, host: b, profile: logix",
                "protocol: ethernet-ip, host: b, profile: logix, slot: 3",
                server + "ua",
                server + "ua2");
        Unit first = fleet.unit("u2").orElseThrow();
        Unit second = fleet.unit("u3").orElseThrow();

        assertThat(first.hasSamePlcAs(second)).isFalse();
        assertThat(PlcLayouts.difference(PlcLayouts.of(first, new PlcAction.Read(List.of("a"))), second))
                .get()
                .asString()
                .contains("slot 3", "slot 0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "units:\n~ - id: a\n    host: a",
                "units:\n  - id: a\n    host:~a",
                "units:~[]",
                "units:\n  -~id: a\n    host: a",
                "units: [{id: a,~host: a}]",
                "units:\n  - id: a\n    host: a~"
            })
    void aNoBreakSpaceThatSpoilsAFileIsNamed(String text) {
        assertThatThrownBy(() -> FleetLoader.parse(text.replace('~', '\u00A0')))
                .hasMessageContaining("no-break space (U+00A0)");
    }

    @Test
    void oneWithinANameIsLeftAlone() {
        assertThat(unit("host: a, name: MY\u00A0Aurora").name()).isEqualTo("MY\u00A0Aurora");
    }
}
