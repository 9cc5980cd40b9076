package dev.permeate.gateway.opcua.certificate;

import dev.permeate.contracts.access.Network;
import dev.permeate.contracts.certificate.CertificateFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.CertificateFactory;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateStore;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultApplicationGroup;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateStore;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.RsaSha256CertificateFactory;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;

/** The server's own certificate and key, which are made at its first start. The certificate names its application URI. */
public record ServerCertificate(X509Certificate certificate, PrivateKey key) {
    private static final int KEY_BITS = 2048;

    // The dates are fixed, since a boat's computer may well have the wrong one at its first start.
    private static final Instant VALID_FROM = Instant.parse("2020-01-01T00:00:00Z");
    private static final Instant VALID_UNTIL = Instant.parse("2049-12-31T00:00:00Z");

    private static final Pattern PEM_KEY =
            Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

    /**
     * @param name of the gateway, so that several can share a folder
     * @param hosts the names and addresses for a new certificate
     */
    public static ServerCertificate loadOrCreate(Path folder, String name, List<String> hosts) throws IOException {
        Path own = Files.createDirectories(folder.resolve("own"));
        String stem = name.replaceAll("[^A-Za-z0-9_-]", "_");
        Path certificateFile = own.resolve(stem + ".der");
        Path keyFile = own.resolve(stem + ".key");
        if (!Files.exists(certificateFile)) {
            ServerCertificate made = create(name, hosts);
            // The key goes first, so that a start which is cut short leaves no certificate without one.
            writeKey(made.key(), keyFile);
            CertificateFiles.write(made.certificate(), certificateFile);
        }
        ServerCertificate loaded = new ServerCertificate(CertificateFiles.read(certificateFile), readKey(keyFile));
        if (CertificateFiles.applicationUri(loaded.certificate()).isEmpty()) {
            throw new IOException(certificateFile + " has no application URI among its subject's alternative names");
        }
        if (!(loaded.certificate().getPublicKey() instanceof RSAKey published)
                || !published.getModulus().equals(((RSAKey) loaded.key()).getModulus())) {
            throw new IOException(keyFile + " is not the key of " + certificateFile);
        }
        return loaded;
    }

    public String applicationUri() {
        return CertificateFiles.applicationUri(certificate).orElseThrow();
    }

    /** Milo's keeper of certificates, with this as the server's only one. */
    public CertificateManager manager(CertificateValidator clients) throws IOException {
        MemoryCertificateStore store = new MemoryCertificateStore();
        try {
            store.set(
                    NodeIds.RsaSha256ApplicationCertificateType,
                    new CertificateStore.Entry(key, new X509Certificate[] {certificate}));
        } catch (Exception e) {
            throw new IOException(e);
        }
        CertificateFactory same = new RsaSha256CertificateFactory() {
            @Override
            protected X509Certificate[] createRsaSha256CertificateChain(KeyPair unused) {
                throw new UnsupportedOperationException("The certificate is replaced through its files");
            }
        };
        return new DefaultCertificateManager(
                new MemoryCertificateQuarantine(),
                new DefaultApplicationGroup(new MemoryTrustListManager(), store, same, clients));
    }

    private static ServerCertificate create(String name, List<String> hosts) throws IOException {
        Map<Boolean, List<String>> isAddress = hosts.stream()
                .collect(Collectors.partitioningBy(host -> Network.address(host).isPresent()));
        try {
            KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(KEY_BITS);
            X509Certificate certificate = new SelfSignedCertificateGenerator()
                    .generateSelfSigned(
                            keys,
                            Date.from(VALID_FROM),
                            Date.from(VALID_UNTIL),
                            "Permeate " + name,
                            "Permeate",
                            null,
                            null,
                            null,
                            null,
                            "urn:permeate:gateway:" + UUID.randomUUID(),
                            isAddress.getOrDefault(false, List.of()),
                            isAddress.getOrDefault(true, List.of()),
                            SelfSignedCertificateBuilder.SA_SHA256_RSA);
            return new ServerCertificate(certificate, keys.getPrivate());
        } catch (Exception e) {
            throw new IOException("no certificate could be made: " + e, e);
        }
    }

    private static void writeKey(PrivateKey key, Path file) throws IOException {
        String pem = "-----BEGIN PRIVATE KEY-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(key.getEncoded())
                + "\n-----END PRIVATE KEY-----\n";
        // A temporary file starts with mode 0600.
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), ".key", ".new");
        Files.writeString(draft, pem, StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static PrivateKey readKey(Path file) throws IOException {
        Matcher pem = PEM_KEY.matcher(Files.readString(file, StandardCharsets.ISO_8859_1));
        try {
            byte[] der = Base64.getMimeDecoder().decode(pem.find() ? pem.group(1) : "");
            return KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(der));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(file + " must hold an RSA key as PEM, in PKCS #8 form and with no password", e);
        }
    }
}
