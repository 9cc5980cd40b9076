package dev.permeate.systemtests.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.systemtests.harness.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What cannot work is said in one sentence, before anything starts. */
@Execution(ExecutionMode.CONCURRENT)
class RefusalsTest {
    @TempDir
    Path folder;

    @Test
    void takenPort() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(refusal("demo", "--only=none", "--port=" + taken.getLocalPort()))
                    .startsWith("Port " + taken.getLocalPort() + " is already in use");
            assertThat(refusal(
                            "demo", "--only=none", "--port=" + Cli.freePort(), "--opcua-port=" + taken.getLocalPort()))
                    .contains("is already in use", "--opcua-port");
        }
    }

    @Test
    void demoBeyondLoopback() {
        assertThat(refusal("demo", "--only=none", "--host=0.0.0.0")).startsWith("The demo serves on loopback only");
    }

    @Test
    void aCertificateThatCannotBeTrusted() throws IOException {
        assertThat(refusal("opcua", "trust", "0123abcd")).startsWith("There is no folder data/opcua");
        Files.createDirectories(folder.resolve("data/opcua"));
        Files.writeString(folder.resolve("notes.pem"), "No certificate");

        assertThat(refusal("opcua", "trust", "0123abcd")).contains("has that thumbprint");
        assertThat(refusal("opcua", "trust", "panel")).contains("40 hexadecimal digits");
        assertThat(refusal("opcua", "trust", "panel.der")).contains("There is no file panel.der");
        assertThat(refusal("opcua", "trust", "notes.pem")).contains("holds no certificate");
    }

    @Test
    void aPortWithNoPlc() {
        assertThat(refusal("run", "--plc-port=5020")).contains("--plc-ip");
    }

    @Test
    void badFleetFile() throws IOException {
        Files.writeString(folder.resolve("fleet.yaml"), "units:\n  - id: a\n    host: 127.0.0.1\n    prot: 502\n");
        assertThat(refusal("run", "--config=fleet.yaml")).contains("fleet.yaml:4", "port");
    }

    @Test
    void dataFolderThatIsAFile() throws IOException {
        Files.createFile(folder.resolve("notes"));
        assertThat(refusal("demo", "--only=none", "--data=notes")).startsWith("Cannot use notes as the data folder");
    }

    @Test
    void unreachableKafka() {
        String address = "127.0.0.1:" + Cli.freePort();
        assertThat(refusal("demo", "--only=none", "--port=" + Cli.freePort(), "--kafka=" + address))
                .startsWith("Kafka does not answer at " + address);
    }

    @Test
    void anUnreachableDatabaseIsOnlyAWarning() {
        String url = "postgresql://ann:hunter2@127.0.0.1:" + Cli.freePort() + "/fleet";
        try (Cli demo =
                Cli.start(folder, Map.of(), "demo", "--only=none", "--port=" + Cli.freePort(), "--database=" + url)) {
            demo.awaitReady();
            assertThat(demo.err()).startsWith("Cannot use the database").doesNotContain("hunter2");
        }
    }

    private String refusal(String... arguments) {
        Cli.Result result = Cli.run(folder, arguments);
        assertThat(result.status()).as(result.err()).isEqualTo(1);
        assertThat(result.err()).hasLineCount(1);
        assertThat(result.out()).isEmpty();
        return result.err();
    }
}
