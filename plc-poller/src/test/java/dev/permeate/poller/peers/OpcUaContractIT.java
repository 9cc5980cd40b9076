package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.imports.BrowseOrder;
import dev.permeate.contracts.imports.FoundTag;
import dev.permeate.contracts.imports.ProfileFormat;
import dev.permeate.contracts.imports.TagImport;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.message.Link;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.driver.WriteResult;
import dev.permeate.poller.opcua.ServerBrowser;
import dev.permeate.poller.typed.RequestFailure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpcUaContractIT extends DriverContract {
    static final String PROFILE = """
            dialect: opcua, tags: [{name: pressure, at: 'nsu=urn:plant;s=pressure', type: int16, write: tune}, {name: missing, at: 'nsu=urn:plant;s=missing'},
            {name: level, at: 'nsu=urn:plant;s=level', type: int16}, {name: mode, at: 'nsu=urn:plant;s=mode', type: int16},
            {name: setpoint, at: 'nsu=urn:plant;s=setpoint', type: int16, write: tune}, {name: command, at: 'nsu=urn:plant;s=command', type: int16, write: sequence}]
            """;

    @Override
    PeerProcess startPeer(Path peerFolder) {
        return PeerProcess.asyncua(peerFolder, "open");
    }

    @Override
    String keys(int port) {
        return "protocol: opcua, security: none, endpoints: ['opc.tcp://127.0.0.1:" + port + "']";
    }

    @Override
    String profile() {
        return PROFILE;
    }

    @Override
    int dropsToSurvive() {
        return 40;
    }

    private DirectDriver withTag(String keys) {
        return new DirectDriver(rig, unit(PATIENT, "dialect: opcua, tags: [{name: value, " + keys + "}]"));
    }

    @ParameterizedTest
    @CsvSource({
        "bool,true",
        "int8,-2",
        "uint8,200",
        "uint16,65535",
        "int32,-100000",
        "uint32,4000000000",
        "int64,-1152921504606846976",
        "uint64,18446744073709551615",
        "float32,0.1",
        "float64,-2.25",
        "string,Größe"
    })
    void eachTypeIsReadAndTheServerTakesItBack(String type, String expected) {
        DirectDriver plc = withTag("at: 'nsu=urn:plant;s=%1$s', type: %1$s, write: tune".formatted(type));
        Object value = plc.good("value");

        assertThat(value).hasToString(expected);
        assertThat(plc.write("value", value)).isInstanceOf(WriteResult.Done.class);
        assertThat(plc.good("value")).isEqualTo(value);
        assertThat(writesCarriedOut(connected(PATIENT))).isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nsu=urn:plant;s=BadSensorFailure              | BadSensorFailure           | BadSensorFailure
            nsu=urn:plant;s=UncertainSensorNotAccurate    | UncertainSensorNotAccurate | UncertainSensorNotAccurate
            nsu=urn:plant;s=BadShutdown                   | Bad                        | BadShutdown
            nsu=urn:plant;s=UncertainDominantValueChanged | Uncertain                  | UncertainDominantValueChanged
            nsu=urn:elsewhere;s=level                     | BadNodeIdUnknown           | no namespace urn:elsewhere
            nsu=urn:plant;s=array                         | BadNotSupported            | an array
            nsu=urn:plant;s=string                        | BadOutOfRange              | String does not fit the type float64
            """)
    void whatIsNotGoodKeepsItsStatusAndHasNoValue(String at, String status, String reason) {
        Snapshot read = withTag("at: '" + at + "'").read();

        assertThat(read.status("value").text()).isEqualTo(status);
        assertThat(read.error()).contains(reason);
    }

    @Test
    void aNodeMayBeNamedByNumberAndIndex() {
        assertThat(withTag("at: 'ns=2;i=1001'").good("value")).isEqualTo(55.5);
    }

    @Test
    void aRefusedWriteIsKnownNotToHaveBeenApplied() {
        DirectDriver plc = connected(PATIENT);

        assertThat(plc.write("pressure", 1L))
                .isInstanceOfSatisfying(
                        WriteResult.Refused.class,
                        refused -> assertThat(refused.mayHaveApplied()).isFalse());
        assertThat(plc.good("pressure")).isEqualTo(111L);
    }

    @Test
    void theNextEndpointTakesOverWithItsOwnNamespacesAndIsNotGivenTheWrite() {
        try (PeerProcess standby = PeerProcess.asyncua(folder, "shifted")) {
            String first = "opc.tcp://127.0.0.1:" + proxy.port();
            String second = "opc.tcp://127.0.0.1:" + standby.port();
            DirectDriver plc = new DirectDriver(
                    rig,
                    Rig.unitOf(
                            "protocol: opcua, security: none, timeout: 30s, endpoints: ['%s', '%s']"
                                    .formatted(first, second),
                            PROFILE));
            plc.good("level");
            assertThat(plc.counters.endpoint()).isEqualTo(first);

            proxy.inject(FaultProxy.Fault.CUT_AT_REPLY);
            assertThat(plc.write("setpoint", 42L)).isInstanceOf(WriteResult.Unknown.class);

            assertThat(plc.good("setpoint")).isEqualTo(0L);
            assertThat(plc.counters.diagnostics("a", "", Link.UP, 0, 0).endpoint())
                    .isEqualTo(second);
            assertThat(standby.writes()).isEmpty();
            assertThat(writesCarriedOut(connected(PATIENT))).isOne();
        }
    }

    @Test
    void aServerWithNoEncryptionIsRefusedUnlessThatIsAllowed() throws Exception {
        try (Rig own = new Rig(null, new DriverSurroundings(folder, folder, Map.of()))) {
            Unit unit = Rig.unitOf(keys(peer.port()).replace("security: none", "timeout: 30s"), PROFILE);

            assertThat(new DirectDriver(own, unit).read().error()).contains("set security: none");
        }
    }

    @Test
    void aBrowseGivesTagsThatReadAndKeepsWithinItsLimits() throws RequestFailure {
        List<String> warnings = new ArrayList<>();
        List<FoundTag> all = browse(List.of(), List.of("Faults"), 10, 1000, warnings);
        Profile imported = ProfileLoader.parse(TagImport.of("server", Dialect.OPCUA, all, "own", ProfileFormat.YAML)
                .profile());
        Unit unit = unit(
                PATIENT,
                TagImport.of("server", Dialect.OPCUA, all, "own", ProfileFormat.JSON)
                        .profile()
                        .replaceFirst("(?s)^\\{\\s*\"id\": \"own\",(.*)}\\s*$", "$1"));

        assertThat(imported.tags().values()).hasSize(17).allMatch(tag -> tag.write() == null);
        assertThat(new DirectDriver(rig, unit).read().values())
                .hasSize(17)
                .containsEntry("Plant_Tanks_Day_tank_Level", 55.5)
                .containsEntry("Plant_uint8", 200L);
        assertThat(warnings).containsExactly("Plant/array is left out: it is not a single number, text or Boolean");

        assertThat(browse(List.of("*/day*"), List.of(), 10, 1000, warnings))
                .extracting(FoundTag::at)
                .containsExactly("nsu=urn:plant;i=1001");
        assertThat(browse(List.of(), List.of(), 2, 1000, warnings)).hasSize(16);
        assertThat(browse(List.of(), List.of(), 10, 4, warnings)).hasSize(3);
        assertThat(warnings.toString()).contains("--max-depth", "--max-nodes");
    }

    private List<FoundTag> browse(
            List<String> include, List<String> exclude, int depth, int nodes, List<String> warnings)
            throws RequestFailure {
        OpcUaServer server = ((PlcConnection.OpcUa) unit(PATIENT, PROFILE).connection()).server();
        return ServerBrowser.browse(
                new BrowseOrder(server, include, exclude, depth, nodes, "own", ProfileFormat.YAML, ""),
                Rig.SURROUNDINGS,
                warnings::add);
    }
}
