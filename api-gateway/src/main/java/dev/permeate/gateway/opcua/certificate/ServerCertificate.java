package dev.permeate.gateway.opcua.certificate;

import dev.permeate.contracts.access.Network;
import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.certificate.OwnCertificate;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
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

    /**
     * @param name of the gateway, so that several can share a folder
     * @param hosts the names and addresses for a new certificate
     */
    public static ServerCertificate loadOrCreate(Path folder, String name, List<String> hosts) throws IOException {
        OwnCertificate own = OwnCertificate.loadOrCreate(
                folder.resolve("own"), name.replaceAll("[^A-Za-z0-9_-]", "_"), () -> create(name, hosts));
        return new ServerCertificate(own.certificate(), own.key());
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

    private static OwnCertificate create(String name, List<String> hosts) throws Exception {
        Map<Boolean, List<String>> isAddress = hosts.stream()
                .collect(Collectors.partitioningBy(host -> Network.address(host).isPresent()));
        KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(OwnCertificate.KEY_BITS);
        X509Certificate certificate = new SelfSignedCertificateGenerator()
                .generateSelfSigned(
                        keys,
                        Date.from(OwnCertificate.VALID_FROM),
                        Date.from(OwnCertificate.VALID_UNTIL),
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
        return new OwnCertificate(certificate, keys.getPrivate());
    }
}
