package dev.permeate.systemtests;

import static org.assertj.core.api.Assertions.assertThat;

import dev.permeate.systemtests.harness.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** A throwaway certificate for loopback, and its key, both as PEM. */
public record SelfSigned(String key, String certificate) {
    public static final String STORE_PASSWORD = "throwaway";

    private static final String ALIAS = "server";

    /** @param store where to leave the two as a PKCS 12 file */
    public static SelfSigned make(Path store) throws IOException {
        List<String> command = List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-alias",
                ALIAS,
                "-keyalg",
                "RSA",
                "-dname",
                "CN=127.0.0.1",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                STORE_PASSWORD);
        try (Cli keytool = new Cli(command, Map.of(), store.getParent())) {
            assertThat(keytool.awaitExit().status()).as(keytool.out()).isZero();
            KeyStore made = KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray());
            return new SelfSigned(
                    pem(
                            "PRIVATE KEY",
                            made.getKey(ALIAS, STORE_PASSWORD.toCharArray()).getEncoded()),
                    pem("CERTIFICATE", made.getCertificate(ALIAS).getEncoded()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String pem(String label, byte[] content) {
        return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(content), label);
    }
}
