package dev.permeate.poller.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.contracts.profile.Table;
import dev.permeate.poller.Rig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against a peer whose every byte the test chooses. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TcpTransportTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final Recipient UNIT = new Recipient(7, ModbusQuirks.NONE);
    private static final int REQUEST_BYTES = 12;

    @AutoClose
    private final ScanLoop loop = new ScanLoop();

    @AutoClose
    private ServerSocket server;

    @AutoClose
    private Socket plc;

    private final CompletableFuture<Void> loopMayGoOn = new CompletableFuture<>();
    private TcpTransport connection;

    @BeforeEach
    void connect() throws IOException {
        server = new ServerSocket(0, 2, InetAddress.getLoopbackAddress());
        connection = new TcpTransport(server.getInetAddress().getHostAddress(), server.getLocalPort(), loop);
        assertThat(connection.connect(Rig.PATIENT)).isNull();
        plc = server.accept();
    }

    @AfterEach
    void hangUp() {
        loopMayGoOn.complete(null);
        connection.close();
    }

    private CompletableFuture<ModbusReply> scan(Duration timeout) throws IOException {
        CompletableFuture<ModbusReply> answer = new CompletableFuture<>();
        loop.execute(() -> connection.exchange(UNIT, ModbusQuery.read(Table.INPUT, 5, 1), timeout, answer::complete));
        assertThat(request()).endsWith("00000006" + "07" + "04" + "00050001");
        return answer;
    }

    private String request() throws IOException {
        return HEX.formatHex(plc.getInputStream().readNBytes(REQUEST_BYTES));
    }

    private void reply(String hex) throws IOException {
        plc.getOutputStream().write(HEX.parseHex(hex.replace(" ", "")));
    }

    private void holdUpTheLoop() {
        CompletableFuture<Void> held = new CompletableFuture<>();
        loop.execute(() -> {
            held.complete(null);
            loopMayGoOn.join();
        });
        held.join();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0001 0000 0005 07 04 02 006f      | true  | the PLC answered
            0001 0000 0003 07 84 02           | true  | illegal data address
            0002 0000 0005 07 04 02 006f      | false | wrong transaction or protocol id
            0001 0001 0005 07 04 02 006f      | false | wrong transaction or protocol id
            0001 0000 0005 08 04 02 006f      | false | from unit 8, not 7
            0001 0000 0005 07 03 02 006f      | false | wrong function code
            0001 0000 0004 07 84 02 00        | false | wrong length
            0001 0000 0005 07 04 02 006f 00   | false | wrong length
            0001 0000 0007 07 04 04 006f 0001 | false | wrong length
            0001 0000 0004 07 04 01 6f        | false | wrong length
            0001 0000 0005 07 04 03 006f      | false | does not match the request
            0001 0000 0000                    | false | broken frame
            0001 0000 ffff 07 04 02 006f      | false | broken frame
            """)
    void onlyTheRequestsOwnReplyLeavesItOpen(String frame, boolean open, String reason) throws IOException {
        CompletableFuture<ModbusReply> answer = scan(Rig.PATIENT);

        reply(frame);

        assertThat(answer.join().reason()).contains(reason);
        assertThat(connection.checkOpen()).isEqualTo(open);
    }

    @Test
    void halfAReplyIsSilenceIfThePeerStaysAndABrokenFrameIfItGoes() throws IOException {
        CompletableFuture<ModbusReply> unfinished = scan(Rig.BRIEF);
        reply("0001 0000 0005 07");
        assertThat(unfinished.join().reason()).startsWith("no reply within");

        plc.close();
        assertThat(connection.connect(Rig.PATIENT)).isNull();
        plc = server.accept();
        CompletableFuture<ModbusReply> cut = scan(Rig.PATIENT);
        reply("0002 0000 0005 07");
        plc.close();

        assertThat(cut.join().reason()).contains("broken frame");
    }

    @Test
    void aReplyThatCameInTimeCountsHoweverLateThisProcessLooks() throws Exception {
        CompletableFuture<ModbusReply> answer = scan(Duration.ofSeconds(2));
        holdUpTheLoop();
        reply("0001 0000 0005 07 04 02 006f");

        Thread.sleep(2100);
        loopMayGoOn.complete(null);

        assertThat(((ModbusReply.Done) answer.join()).words()).containsExactly(111);
    }

    @Test
    void aWriteDoesNotWaitForTheScanLoop() throws IOException {
        CompletableFuture<ModbusReply> scanned = scan(Rig.PATIENT);
        reply("0001 0000 0005 07 04 02 006f");
        scanned.join();
        holdUpTheLoop();

        CompletableFuture<ModbusReply> written = CompletableFuture.supplyAsync(() -> connection.exchange(
                UNIT, ModbusQuery.write(Table.HOLDING, 300, List.of(0), ModbusQuirks.NONE), Rig.PATIENT));
        reply(request());

        assertThat(written.join()).isInstanceOf(ModbusReply.Done.class);
    }

    @Test
    void noNewConnectionIsMadeUntilTheLastIsReset() throws IOException {
        CompletableFuture<ModbusReply> scanned = scan(Rig.PATIENT);
        reply("0001 0000 0005 07 04 02 006f");
        scanned.join();
        holdUpTheLoop();

        connection.close();

        assertThat(connection.connect(Duration.ofMillis(50)).reason()).contains("still closing");
        loopMayGoOn.complete(null);
        assertThat(connection.connect(Rig.PATIENT)).isNull();
        // An orderly end would mean that unsent bytes are still delivered.
        assertThatThrownBy(() -> plc.getInputStream().read())
                .isInstanceOf(SocketException.class)
                .hasMessageContaining("reset");
    }
}
