package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.driver.WriteResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class S7ContractIT extends DriverContract {
    @Override
    PeerProcess startPeer(Path peerFolder) {
        return PeerProcess.snap7();
    }

    @Override
    String keys(int port) {
        return "protocol: s7, rack: 0, slot: 2, host: 127.0.0.1, port: " + port;
    }

    @Override
    String profile() {
        return """
                dialect: s7, tags: [{name: pressure, at: DB1.DBW2}, {name: missing, at: DB9.DBW0}, {name: level, at: DB1.DBW8},
                {name: mode, at: DB1.DBW10}, {name: setpoint, at: DB1.DBW12, write: tune}, {name: command, at: DB1.DBW14, write: sequence}]
                """;
    }

    @Override
    String asReported(long value) {
        return "0007%04x".formatted(value);
    }

    @Test
    void everyFormOfAddressIsRead() {
        Snapshot read = new DirectDriver(rig, unit(PATIENT, """
                dialect: s7, tags: [{name: on, at: DB1.DBX0.2}, {name: small, at: DB1.DBB1, type: int8}, {name: real, at: DB1.DBD4, type: float32},
                {name: text, at: DB1.DBB20, type: string, length: 10}, {name: beyond, at: DB1.DBW700}, {name: lreal, at: DB1.DBB32, type: float64},
                {name: dint, at: '%db1.dbd40', type: int32, scale: 0.001}, {name: marker, at: M0.0}, {name: markers, at: MW0}, {name: input, at: IB0},
                {name: output, at: QD0}, {name: long, at: DB1.DBX300.0, type: string, length: 254}, {name: none, at: EB0, invalid: [200]}]
                """.replace("name: on", "name: lit"))).read();

        assertThat(read.values())
                .containsOnly(
                        Map.entry("lit", true),
                        Map.entry("small", -2L),
                        Map.entry("real", 1.5),
                        Map.entry("text", "Hello"),
                        Map.entry("lreal", -2.25),
                        Map.entry("dint", -100.0),
                        Map.entry("marker", true),
                        Map.entry("markers", 0x0102L),
                        Map.entry("input", 200L),
                        Map.entry("output", 4_000_000_000L),
                        Map.entry("long", "World"));
        assertThat(read.bad()).isEqualTo(Map.of("beyond", Status.BAD_OUT_OF_RANGE, "none", Status.BAD_SENSOR_FAILURE));
    }

    @Test
    void aWriteChangesItsOwnBytesAndNoOthers() {
        DirectDriver plc = new DirectDriver(rig, unit(PATIENT, """
                dialect: s7, tags: [{name: whole, at: MB100, write: tune}, {name: one, at: M100.1, write: tune},
                {name: real, at: MD104, type: float32, write: tune}, {name: bits, at: MD104}, {name: size, at: MB110, write: tune},
                {name: text, at: MB110, type: string, length: 20, write: tune}, {name: head, at: MD110}, {name: gone, at: DB9.DBW0, write: tune}]
                """));
        assertThat(List.of(
                        plc.write("whole", 0x81L),
                        plc.write("one", true),
                        plc.write("real", 1.5),
                        plc.write("size", 4L),
                        plc.write("text", "abc")))
                .hasOnlyElementsOfType(WriteResult.Done.class);

        assertThat(plc.write("text", "abcde"))
                .isEqualTo(new WriteResult.NotSent("the PLC's string holds only 4 characters", false));
        assertThat(plc.write("gone", 1L))
                .isInstanceOfSatisfying(
                        WriteResult.Refused.class,
                        refused -> assertThat(refused.mayHaveApplied()).isFalse());
        assertThat(plc.read().values())
                .containsAllEntriesOf(Map.of("whole", 0x83L, "bits", 0x3FC00000L, "head", 0x04036162L, "text", "abc"));
        assertThat(writesCarriedOut(connected(PATIENT))).isEqualTo(5);
    }

    @Test
    void manyTagsAreSpreadOverRequestsThatFit() {
        String tags = IntStream.range(0, 100)
                .mapToObj(i -> "{name: t%d, at: MB%d}".formatted(i, 200 + i))
                .collect(Collectors.joining(", "));
        DirectDriver plc = new DirectDriver(rig, unit(PATIENT, "dialect: s7, tags: [" + tags + "]"));

        assertThat(plc.read().values()).hasSize(100);
        assertThat(plc.counters.requests()).isEqualTo(6);
    }
}
