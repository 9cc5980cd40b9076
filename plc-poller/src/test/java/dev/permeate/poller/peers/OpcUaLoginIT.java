package dev.permeate.poller.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Snapshot;
import dev.permeate.contracts.message.Status;
import dev.permeate.poller.Rig;
import dev.permeate.poller.driver.DriverSurroundings;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a server that takes only encrypted connections and known users. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OpcUaLoginIT {
    private Path folder;
    private PeerProcess server;

    @BeforeAll
    void start(@TempDir Path own) {
        folder = own;
        server = PeerProcess.asyncua(folder, "Basic256Sha256");
    }

    @AfterAll
    void stop() {
        Optional.ofNullable(server).ifPresent(PeerProcess::close);
    }

    private Snapshot read(String keys) throws Exception {
        return read(server, keys);
    }

    private Snapshot read(PeerProcess peer, String keys) throws Exception {
        String thumbprint = CertificateFiles.thumbprint(CertificateFiles.read(folder.resolve("server.der")));
        try (Rig rig = new Rig(
                null,
                new DriverSurroundings(
                        folder.resolve("data"), folder, Map.of("RIGHT", "sea water", "WRONG", "fresh water")))) {
            Unit unit = Rig.unitOf(
                    "protocol: opcua, timeout: 30s, endpoints: 'opc.tcp://127.0.0.1:%d', %s"
                            .formatted(
                                    peer.port(),
                                    keys.replace("THUMBPRINT", "'" + thumbprint.toUpperCase(Locale.ROOT) + "'")),
                    OpcUaContractIT.PROFILE);
            return new DirectDriver(rig, unit).read("level");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "server_certificate: server.der, username: crew, password_env: RIGHT",
                "server_certificate: [user.der, THUMBPRINT], username: crew, password_env: RIGHT",
                "server_certificate: THUMBPRINT, certificate: user.der, private_key: user.key"
            })
    void letsIn(String keys) throws Exception {
        assertThat(read(keys).values()).containsEntry("level", 222L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Aes128Sha256RsaOaep", "Aes256Sha256RsaPss"})
    void theNewerPoliciesWorkToo(String policy) throws Exception {
        try (PeerProcess newer = PeerProcess.asyncua(folder, policy)) {
            assertThat(read(newer, "server_certificate: server.der, username: crew, password_env: RIGHT")
                            .values())
                    .containsEntry("level", 222L);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            username: crew, password_env: RIGHT                                            | not trusted; if the server itself shows
            server_certificate: user.der, username: crew, password_env: RIGHT              | not trusted
            server_certificate: lost.der, username: crew, password_env: RIGHT              | has no file
            server_certificate: server.der, username: crew, password_env: WRONG            | BadUserAccessDenied
            server_certificate: server.der, username: crew, password_env: UNSET            | UNSET, which password_env names, is not set
            server_certificate: server.der                                                 | needs a login
            server_certificate: server.der, certificate: user.der, private_key: server.key | is not the key of
            security: none                                                                 | takes only encrypted connections
            """)
    void saysWhyNot(String keys, String reason) throws Exception {
        Snapshot read = read(keys);

        assertThat(read.status("level")).isEqualTo(Status.BAD_COMMUNICATION_ERROR);
        assertThat(read.error()).contains(reason).doesNotContain("water");
    }
}
