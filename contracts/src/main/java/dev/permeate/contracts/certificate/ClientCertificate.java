package dev.permeate.contracts.certificate;

import java.security.cert.X509Certificate;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The certificate of an OPC UA client.
 *
 * @param thumbprint its SHA-1 in hex. Anyone can put any subject in a certificate, so compare this before trusting it
 * @param since when it was trusted, or else when it was first refused
 */
public record ClientCertificate(
        String thumbprint,
        String subject,
        @Nullable String applicationUri,
        Instant expires,
        boolean trusted,
        Instant since) {
    private static final int MAX_TEXT_CHARS = 200;

    static ClientCertificate of(X509Certificate certificate, boolean trusted, Instant since) {
        return new ClientCertificate(
                CertificateFiles.thumbprint(certificate),
                printable(certificate.getSubjectX500Principal().getName()),
                CertificateFiles.applicationUri(certificate)
                        .map(ClientCertificate::printable)
                        .orElse(null),
                certificate.getNotAfter().toInstant(),
                trusted,
                since);
    }

    /** A stranger chooses this text, and it is printed on terminals. */
    private static String printable(String text) {
        return text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS)).replaceAll("\\p{C}", "?");
    }
}
