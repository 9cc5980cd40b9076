package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.poller.driver.WriteResult;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ModbusTcpContractIT extends DriverContract {
    static final String PROFILE = """
            tags: [{name: pressure, table: holding, address: 10}, {name: level, table: holding, address: 100},
            {name: mode, table: holding, address: 200}, {name: missing, table: holding, address: 5000},
            {name: setpoint, table: holding, address: 201, write: tune}, {name: command, table: holding, address: 202, write: sequence},
            {name: lamp, table: coil, address: 3, write: operate}]
            """;

    @Override
    PeerProcess startPeer(Path peerFolder) {
        return PeerProcess.pymodbus("tcp");
    }

    @Override
    String keys(int port) {
        return "host: 127.0.0.1, port: " + port;
    }

    @Override
    String profile() {
        return PROFILE;
    }

    @Test
    void functions15And16WriteOneCoilAndOneRegister() {
        DirectDriver plc = new DirectDriver(rig, unit(PATIENT, "write_function: 16, " + PROFILE));
        plc.good("lamp");

        assertThat(List.of(plc.write("lamp", true), plc.write("setpoint", 77L)))
                .hasOnlyElementsOfType(WriteResult.Done.class);
        assertThat(plc.read().values()).containsEntry("lamp", true).containsEntry("setpoint", 77L);
        assertThat(writesCarriedOut(plc)).isEqualTo(2);
    }
}
