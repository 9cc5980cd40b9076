package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.message.Snapshot;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.WriteResult;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogixContractIT extends DriverContract {
    @Override
    PeerProcess startPeer(Path peerFolder) {
        PeerProcess controller = PeerProcess.cpppo(
                "Pressure=INT",
                "Level=INT",
                "Mode=INT",
                "Setpoint=INT",
                "Command=INT",
                "Count=DINT",
                "Run=BOOL",
                "Small=SINT",
                "Big=LINT",
                "Fine=LREAL",
                "Program:Main.Level=REAL",
                "Pump.Speed=INT",
                "Tank=REAL[4]",
                "Log=DINT[400]",
                "Name=SSTRING");
        // cpppo's own client gives them their values.
        set(
                controller,
                "Pressure=(INT)111",
                "Level=(INT)222",
                "Mode=(INT)7",
                "Count=(DINT)-100000",
                "Program:Main.Level=(REAL)1.5",
                "Pump.Speed=(INT)1450",
                "Log[300]=(DINT)5",
                "Log[2]=(DINT)6",
                "Name=(SSTRING)Hello");
        return controller;
    }

    private static void set(PeerProcess controller, String... values) {
        List<String> command = new ArrayList<>(List.of(
                PeerProcess.onPath("enip_client").toString(),
                "-a",
                "127.0.0.1:" + controller.port(),
                "--route-path",
                "1/2"));
        command.addAll(List.of(values));
        try {
            assertThat(new ProcessBuilder(command)
                            .inheritIO()
                            .start()
                            .onExit()
                            .join()
                            .exitValue())
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Rig.until(() -> controller.writes().size() == values.length);
    }

    @Override
    String keys(int port) {
        return "protocol: ethernet-ip, slot: 2, host: 127.0.0.1, port: " + port;
    }

    @Override
    String profile() {
        return """
                dialect: logix, tags: [{name: pressure, at: Pressure, type: int16}, {name: missing, at: Missing}, {name: level, at: Level, type: int16},
                {name: mode, at: Mode, type: int16}, {name: setpoint, at: Setpoint, type: int16, write: tune}, {name: command, at: Command, type: int16, write: sequence}]
                """;
    }

    @Override
    int dropsToSurvive() {
        return 30;
    }

    @Test
    void everyFormOfAddressIsReadInOneRequest() {
        DirectDriver plc = new DirectDriver(rig, unit(PATIENT, """
                dialect: logix, tags: [{name: count, at: Count, type: int32}, {name: scoped, at: 'Program:Main.Level'}, {name: member, at: Pump.Speed},
                {name: near, at: 'Log[2]', type: int32}, {name: far, at: 'Log[300]', type: int32}, {name: flag, at: Mode.2}, {name: clear, at: Mode.3},
                {name: text, at: Name, type: string}, {name: narrow, at: Count, type: int16}]
                """));
        Snapshot read = plc.read();

        assertThat(read.values())
                .isEqualTo(Map.of(
                        "count", -100_000L, "scoped", 1.5, "member", 1450.0, "near", 6L, "far", 5L, "flag", true,
                        "clear", false, "text", "Hello"));
        assertThat(read.error()).isEqualTo("reading Count: the PLC's DINT does not fit the type int16");
        assertThat(plc.counters.requests()).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "Run,bool,true,True",
        "Small,int8,-3,-3",
        "Big,int64,-5000000000,-5000000000",
        "Fine,float64,0.1,0.1",
        "Tank[2],float32,2.5,2.5"
    })
    void thePeerReadsEachTypeAsItWasWritten(String at, String type, String text, String reported) throws IOException {
        DirectDriver plc = new DirectDriver(
                rig,
                unit(
                        PATIENT,
                        "dialect: logix, tags: [{name: value, at: '%s', type: %s, write: tune}]".formatted(at, type)));
        Object value = type.equals("bool")
                ? Boolean.valueOf(text)
                : type.startsWith("int") ? (Object) Long.valueOf(text) : (Object) Double.valueOf(text);
        int before = peer.writes().size();

        assertThat(plc.write("value", value)).isInstanceOf(WriteResult.Done.class);
        assertThat(plc.good("value")).isEqualTo(value);
        Rig.until(() -> peer.writes().size() > before);
        assertThat(peer.writes().get(before)).contains(reported);
    }
}
