package dev.permeate.gateway.opcua.certificate;

import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.gateway.application.access.ClientCertificates;
import dev.permeate.gateway.opcua.session.ConnectionGate;
import dev.permeate.gateway.opcua.session.OpcUaRequest;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.jspecify.annotations.Nullable;

/** Lets in only a client whose own certificate is trusted, in date, strong enough, and names that client. */
public final class ClientCheck implements CertificateValidator {
    private static final int LEAST_KEY_BITS = 2048;

    private final ClientCertificates certificates;

    public ClientCheck(ClientCertificates certificates) {
        this.certificates = certificates;
    }

    @Override
    public void validateCertificateChain(
            List<X509Certificate> chain, @Nullable String applicationUri, @Nullable String @Nullable [] hostNames)
            throws UaException {
        X509Certificate client = chain.get(0);
        if (!certificates.trusts(client)) {
            certificates.reject(client, OpcUaRequest.from(ConnectionGate.readingFrom()));
            throw new UaException(
                    StatusCodes.Bad_SecurityChecksFailed,
                    "This client's certificate is not trusted yet: see 'permeate opcua list', or the console's System page");
        }
        if (!(client.getPublicKey() instanceof RSAKey key) || key.getModulus().bitLength() < LEAST_KEY_BITS) {
            throw new UaException(
                    StatusCodes.Bad_CertificatePolicyCheckFailed, "The key must be RSA, of 2048 bits or more");
        }
        try {
            client.checkValidity();
        } catch (CertificateException e) {
            throw new UaException(StatusCodes.Bad_CertificateTimeInvalid, e.getMessage());
        }
        if (applicationUri != null && !CertificateFiles.applicationUri(client).equals(Optional.of(applicationUri))) {
            throw new UaException(StatusCodes.Bad_CertificateUriInvalid);
        }
    }

    /** Ends the sessions whose certificates are trusted no longer. */
    public void endDistrusted(SessionManager sessions) {
        Map<X509Certificate, Boolean> trusted = new HashMap<>();
        for (Session session : sessions.getAllSessions()) {
            X509Certificate client = session.getSecurityConfiguration().getClientCertificate();
            if (client != null && !trusted.computeIfAbsent(client, certificates::trusts)) {
                sessions.killSession(session.getSessionId(), true);
            }
        }
    }
}
