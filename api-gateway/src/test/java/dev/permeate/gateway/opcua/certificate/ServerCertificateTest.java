package dev.permeate.gateway.opcua.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.certificate.CertificateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerCertificateTest {
    private static final List<String> HOSTS = List.of("boat.example", "192.0.2.7");

    @TempDir
    Path folder;

    @Test
    void itIsMadeOnceForEachGatewayWithAKeyThatOnlyItsOwnerCanRead() throws IOException {
        ServerCertificate first = ServerCertificate.loadOrCreate(folder, "a", HOSTS);

        assertThat(ServerCertificate.loadOrCreate(folder, "a", List.of("other.example")))
                .isEqualTo(first);
        assertThat(ServerCertificate.loadOrCreate(folder, "b", HOSTS).applicationUri())
                .isNotEqualTo(first.applicationUri());
        assertThat(CertificateUtil.getSanDnsNames(first.certificate())).containsExactly("boat.example");
        assertThat(CertificateUtil.getSanIpAddresses(first.certificate())).containsExactly("192.0.2.7");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("own/a.key"))))
                .isEqualTo("rw-------");
    }

    @Test
    void aKeyThatIsNotTheCertificatesIsNamedAndNothingIsReplaced() throws IOException {
        ServerCertificate first = ServerCertificate.loadOrCreate(folder, "a", HOSTS);
        ServerCertificate.loadOrCreate(folder, "b", HOSTS);
        Files.copy(folder.resolve("own/b.key"), folder.resolve("own/a.key"), StandardCopyOption.REPLACE_EXISTING);

        assertThatThrownBy(() -> ServerCertificate.loadOrCreate(folder, "a", HOSTS))
                .hasMessageContaining("a.key is not the key of");
        assertThat(CertificateFiles.read(folder.resolve("own/a.der"))).isEqualTo(first.certificate());
    }
}
