package dev.permeate.poller.opcua;

import dev.permeate.contracts.certificate.CertificateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.jspecify.annotations.Nullable;

/** Trusts the servers' certificates that a unit names, and no others. Each is trusted for itself alone, whatever its dates. */
final class ServerTrust implements CertificateValidator {
    private static final Pattern THUMBPRINT = Pattern.compile("\\p{XDigit}{40}");

    private final Set<String> thumbprints = new HashSet<>();
    private final List<X509Certificate> certificates = new ArrayList<>();

    /** @param named each a thumbprint, or a file in or below the folder */
    ServerTrust(List<String> named, Path folder) throws IOException {
        for (String name : named) {
            String digits = name.replaceAll("[: ]", "");
            if (THUMBPRINT.matcher(digits).matches()) {
                thumbprints.add(digits.toLowerCase(Locale.ROOT));
            } else {
                certificates.add(CertificateFiles.read(folder.resolve(name)));
            }
        }
    }

    @Override
    public void validateCertificateChain(
            List<X509Certificate> chain, @Nullable String applicationUri, String @Nullable [] hosts)
            throws UaException {
        String thumbprint = CertificateFiles.thumbprint(chain.get(0));
        if (!thumbprints.contains(thumbprint) && !certificates.contains(chain.get(0))) {
            throw new UaException(
                    StatusCodes.Bad_CertificateUntrusted,
                    "the server's certificate is not trusted; if the server itself shows the same thumbprint, set server_certificate: "
                            + thumbprint);
        }
    }
}
