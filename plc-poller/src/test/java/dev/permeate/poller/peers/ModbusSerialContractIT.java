package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.load.FleetLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The port leads through the proxy, and a cut connection unplugs the adapter. */
class ModbusSerialContractIT extends ModbusRtuTcpContractIT {
    private VirtualAdapter adapter;

    @BeforeEach
    void plugIn() {
        adapter = new VirtualAdapter(folder.resolve("ttyUSB0"), "tcp:127.0.0.1:" + proxy.port() + ",nodelay");
    }

    @AfterEach
    void unplug() throws InterruptedException {
        adapter.close();
    }

    @Override
    String keys(int port) {
        return "protocol: modbus-rtu, baud: 19200, parity: even, serial: " + folder.resolve("ttyUSB0");
    }

    @Test
    void unitsShareALineWithADeadOneAndOutliveTheAdaptersAbsence() throws Exception {
        Path port = folder.resolve("line");
        Path far = folder.resolve("far");
        String keys = "protocol: modbus-rtu, serial: " + port
                + ", baud: 19200, stop_bits: 2, profile: own, scan: 100ms, timeout: 1s";
        rig.scan(List.copyOf(FleetLoader.parse(
                        "units: [{id: one, %1$s}, {id: two, unit_id: 2, %1$s}, {id: dead, unit_id: 3, %1$s}]\nprofiles: [{id: own, %2$s}]"
                                .formatted(keys, PROFILE.replace('\n', ' ')))
                .units()
                .values()));

        for (int plugged = 0; plugged < 2; plugged++) {
            rig.next("one", snapshot -> String.valueOf(snapshot.error()).contains("is the adapter plugged in?"));
            try (VirtualAdapter line = new VirtualAdapter(far, VirtualAdapter.pty(port));
                    PeerProcess devices = PeerProcess.pymodbus(far.toString())) {
                rig.next("one", snapshot -> Objects.equals(snapshot.values().get("pressure"), 111L));
                rig.next("two", snapshot -> Objects.equals(snapshot.values().get("pressure"), 333L));
            }
        }
        assertThat(rig.snapshots("dead"))
                .isNotEmpty()
                .allMatch(snapshot -> snapshot.values().isEmpty());
    }
}
