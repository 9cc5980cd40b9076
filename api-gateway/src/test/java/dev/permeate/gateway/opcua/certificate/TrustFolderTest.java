package dev.permeate.gateway.opcua.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.certificate.ClientCertificate;
import dev.permeate.contracts.certificate.TrustFolder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Locale;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** It is here and not in contracts, since Milo is what makes the certificates. */
class TrustFolderTest {
    private static KeyPair keys;

    @TempDir
    Path root;

    @BeforeAll
    static void makeKeys() throws GeneralSecurityException {
        keys = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
    }

    private static X509Certificate certificate(String name) throws Exception {
        return new SelfSignedCertificateBuilder(keys)
                .setCommonName(name)
                .setApplicationUri("urn:client.example")
                .build();
    }

    @Test
    void aRejectedCertificateIsTrustedByItsThumbprintAsPeopleCopyIt() throws Exception {
        TrustFolder folder = new TrustFolder(root);
        X509Certificate panel = certificate("panel\u001b[2J");
        ClientCertificate waiting = folder.reject(panel).orElseThrow();
        assertThat(waiting.subject()).contains("panel").doesNotContain("\u001b");
        assertThat(folder.reject(panel)).isEmpty();
        assertThat(folder.trusts(panel)).isFalse();

        folder.setTrusted(
                "\u200e" + waiting.thumbprint().toUpperCase(Locale.ROOT).replaceAll("..(?=.)", "$0:"), true);

        assertThat(folder.trusts(panel)).isTrue();
        assertThat(folder.trusts(certificate("panel, with the same key"))).isFalse();
        assertThat(folder.list()).extracting(ClientCertificate::trusted).containsExactly(true);
        assertThat(folder.setTrusted("0".repeat(40), true)).isEmpty();
        assertThatThrownBy(() -> folder.setTrusted("../own", true)).hasMessageContaining("hexadecimal");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE"})
    void aPemFilePutThereByHandCountsUntilTheTrustIsTakenBack(String encoding) throws Exception {
        TrustFolder folder = new TrustFolder(root);
        X509Certificate panel = certificate("panel");
        Path trusted = Files.createDirectory(root.resolve("trusted"));
        Files.writeString(trusted.resolve("notes.txt"), "The bridge panel");
        Files.writeString(
                trusted.resolve("Bridge Panel.crt"),
                "\ufeffSubject: panel\r\n-----BEGIN CERTIFICATE-----\r\n"
                        + Base64.getMimeEncoder().encodeToString(panel.getEncoded())
                        + "\r\n-----END CERTIFICATE-----\r\n",
                Charset.forName(encoding));
        assertThat(folder.trusts(panel)).isTrue();

        folder.setTrusted(CertificateFiles.thumbprint(panel), false);

        assertThat(folder.trusts(panel)).isFalse();
        assertThatThrownBy(() -> CertificateFiles.read(trusted.resolve("notes.txt")))
                .hasMessageContaining("holds no certificate");
    }

    @Test
    void strangersCannotFillTheDiskOrPushOutATrustedCertificate() throws Exception {
        TrustFolder folder = new TrustFolder(root);
        X509Certificate panel = certificate("panel");
        folder.trust(panel);

        for (int n = 0; n < 103; n++) {
            folder.reject(certificate("stranger " + n));
        }

        assertThat(folder.list()).filteredOn(listed -> !listed.trusted()).hasSize(100);
        assertThat(folder.trusts(panel)).isTrue();
    }
}
