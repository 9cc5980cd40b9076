package dev.permeate.launcher.stack;

import dev.permeate.launcher.process.ChildSpec;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Asks a service's readiness route. */
final class HealthProbe implements ChildSpec.Probe {
    private static final int TIMEOUT_MILLIS = 5000;

    private final URI uri;
    private final @Nullable SSLSocketFactory tls;

    /** @param certificate what the service presents, if it serves TLS; nothing else is trusted */
    HealthProbe(String authority, @Nullable Path certificate) {
        this.uri = URI.create((certificate == null ? "http://" : "https://") + authority + "/q/health/ready");
        this.tls = certificate == null ? null : trusting(certificate);
    }

    @Override
    public boolean isReady(long pid) {
        try {
            HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
            if (connection instanceof HttpsURLConnection secure) {
                secure.setSSLSocketFactory(tls);
                // The certificate names the public host, and we call by a local address.
                secure.setHostnameVerifier((host, session) ->
                        host.equals(uri.getHost()) || uri.getHost().startsWith("["));
            }
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            try {
                return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
            } finally {
                connection.disconnect();
            }
        } catch (IOException notYet) {
            return false;
        }
    }

    private static SSLSocketFactory trusting(Path certificate) {
        try (InputStream in = Files.newInputStream(certificate)) {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            store.setCertificateEntry(
                    "gateway", CertificateFactory.getInstance("X.509").generateCertificate(in));
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (IOException e) {
            throw new CommandException("Cannot read PERMEATE_TLS_CERT", e);
        } catch (GeneralSecurityException e) {
            throw new CommandException(
                    "PERMEATE_TLS_CERT must name a PEM certificate, and " + certificate + " is not one.");
        }
    }
}
