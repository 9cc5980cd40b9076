package dev.permeate.poller.opcua;

import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.certificate.OwnCertificate;
import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.poller.driver.DriverSurroundings;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.typed.RequestFailure;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfig;
import org.eclipse.milo.opcua.sdk.client.OpcUaClientConfigBuilder;
import org.eclipse.milo.opcua.sdk.client.identity.AnonymousProvider;
import org.eclipse.milo.opcua.sdk.client.identity.IdentityProvider;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.sdk.client.identity.X509IdentityProvider;
import org.eclipse.milo.opcua.stack.core.Stack;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.jspecify.annotations.Nullable;

/** How the poller shows a server who it is, and which of the server's endpoints it takes. */
final class ClientLogin {
    private static final String NAME = "Permeate poller";

    /** The best first. The older policies are broken. */
    private static final List<String> POLICIES = Stream.of(
                    SecurityPolicy.Aes256_Sha256_RsaPss,
                    SecurityPolicy.Aes128_Sha256_RsaOaep,
                    SecurityPolicy.Basic256Sha256)
            .map(SecurityPolicy::getUri)
            .toList();

    static {
        // Milo asks for the ciphers of Aes256_Sha256_RsaPss by names that only this provider knows. It goes last.
        Security.addProvider(new BouncyCastleProvider());
    }

    private final OpcUaServer server;
    private final DriverSurroundings surroundings;
    private final ServerTrust trust;
    private final @Nullable OwnCertificate given;
    private final @Nullable OwnCertificate application;

    /** The files are read for each login, so that a new one needs no restart. */
    ClientLogin(OpcUaServer server, DriverSurroundings surroundings) throws RequestFailure {
        this.server = server;
        this.surroundings = surroundings;
        Path folder = surroundings.settings();
        try {
            trust = new ServerTrust(server.serverCertificates(), folder);
            given = server.certificate() == null || server.privateKey() == null
                    ? null
                    : OwnCertificate.read(folder.resolve(server.certificate()), folder.resolve(server.privateKey()));
            boolean namesAnApplication = given != null
                    && CertificateFiles.applicationUri(given.certificate()).isPresent();
            application = !server.encrypted()
                    ? null
                    : namesAnApplication ? given : own(surroundings.data().resolve("opcua"));
        } catch (NoSuchFileException e) {
            throw refusal("the poller's machine has no file " + e.getFile());
        } catch (IOException e) {
            throw refusal("a certificate cannot be used: " + e.getMessage());
        }
    }

    private static synchronized OwnCertificate own(Path folder) throws IOException {
        return OwnCertificate.loadOrCreate(folder, "client", () -> {
            KeyPair keys = SelfSignedCertificateGenerator.generateRsaKeyPair(OwnCertificate.KEY_BITS);
            return new OwnCertificate(
                    new SelfSignedCertificateGenerator()
                            .generateSelfSigned(
                                    keys,
                                    Date.from(OwnCertificate.VALID_FROM),
                                    Date.from(OwnCertificate.VALID_UNTIL),
                                    NAME,
                                    "Permeate",
                                    null,
                                    null,
                                    null,
                                    null,
                                    "urn:permeate:poller:" + UUID.randomUUID(),
                                    List.of("localhost"),
                                    List.of(),
                                    SelfSignedCertificateBuilder.SA_SHA256_RSA),
                    keys.getPrivate());
        });
    }

    /** @param url by which the server was reached. It may well call itself by a name that only it can look up */
    OpcUaClientConfigBuilder configure(String url, List<EndpointDescription> offered) throws RequestFailure {
        EndpointDescription chosen = choose(offered);
        OpcUaClientConfigBuilder config = OpcUaClientConfig.builder()
                .setEndpoint(new EndpointDescription(
                        url,
                        chosen.getServer(),
                        chosen.getServerCertificate(),
                        chosen.getSecurityMode(),
                        chosen.getSecurityPolicyUri(),
                        chosen.getUserIdentityTokens(),
                        chosen.getTransportProfileUri(),
                        chosen.getSecurityLevel()))
                .setApplicationName(LocalizedText.english(NAME))
                .setApplicationUri("urn:permeate:poller")
                .setProductUri("urn:permeate")
                .setSessionName(() -> NAME)
                .setCertificateValidator(trust)
                .setIdentityProvider(identity(chosen));
        if (application != null) {
            requireTrust(chosen);
            X509Certificate certificate = application.certificate();
            config.setApplicationUri(
                            CertificateFiles.applicationUri(certificate).orElseThrow())
                    .setCertificate(certificate)
                    .setCertificateChain(new X509Certificate[] {certificate})
                    .setKeyPair(new KeyPair(certificate.getPublicKey(), application.key()));
        }
        return config;
    }

    /** What to try when a server turns the poller away. */
    String advice() {
        return (application == null
                        ? ""
                        : "; the server must trust the poller's certificate, with the thumbprint "
                                + CertificateFiles.thumbprint(application.certificate()))
                + (server.username() == null ? "" : "; check username and password_env");
    }

    private EndpointDescription choose(List<EndpointDescription> offered) throws RequestFailure {
        return offered.stream()
                .filter(endpoint -> Stack.TCP_UASC_UABINARY_TRANSPORT_URI.equals(endpoint.getTransportProfileUri()))
                .filter(endpoint -> server.encrypted()
                        ? endpoint.getSecurityMode() == MessageSecurityMode.SignAndEncrypt
                                && POLICIES.contains(String.valueOf(endpoint.getSecurityPolicyUri()))
                        : endpoint.getSecurityMode() == MessageSecurityMode.None)
                .min(Comparator.comparingInt(
                        endpoint -> POLICIES.indexOf(String.valueOf(endpoint.getSecurityPolicyUri()))))
                .orElseThrow(() -> refusal(
                        server.encrypted()
                                ? "the server offers no encryption of Basic256Sha256 or better; to do without, set security: none"
                                : "the server takes only encrypted connections; leave out security: none"));
    }

    private void requireTrust(EndpointDescription endpoint) throws RequestFailure {
        try {
            List<X509Certificate> chain = CertificateUtil.decodeCertificates(
                    endpoint.getServerCertificate().bytesOrEmpty());
            if (chain.isEmpty()) {
                throw refusal("the server has no certificate");
            }
            trust.validateCertificateChain(chain, null, null);
        } catch (UaException e) {
            throw refusal(String.valueOf(e.getMessage()));
        }
    }

    private IdentityProvider identity(EndpointDescription endpoint) throws RequestFailure {
        Set<UserTokenType> taken = Stream.ofNullable(endpoint.getUserIdentityTokens())
                .flatMap(Stream::of)
                .map(UserTokenPolicy::getTokenType)
                .collect(Collectors.toSet());
        if (server.username() != null) {
            String password = surroundings.environment().getOrDefault(server.passwordEnv(), "");
            if (password.isEmpty()) {
                throw refusal("the variable " + server.passwordEnv()
                        + ", which password_env names, is not set for the poller");
            } else if (!taken.contains(UserTokenType.UserName)) {
                throw refusal("the server takes no username");
            }
            // With no encryption, the server's certificate only wraps the password, which is better than sending it
            // bare.
            return server.encrypted() || !server.serverCertificates().isEmpty()
                    ? new UsernameProvider(server.username(), password, trust)
                    : new UsernameProvider(server.username(), password);
        } else if (given != null && taken.contains(UserTokenType.Certificate)) {
            return new X509IdentityProvider(given.certificate(), given.key());
        } else if (!taken.contains(UserTokenType.Anonymous)) {
            throw refusal("the server needs a login; set username and password_env, or certificate and private_key");
        }
        return new AnonymousProvider();
    }

    private static RequestFailure refusal(String reason) {
        return RequestFailure.of(FailureCause.UNREACHABLE, reason);
    }
}
