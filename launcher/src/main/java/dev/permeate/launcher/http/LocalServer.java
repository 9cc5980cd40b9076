package dev.permeate.launcher.http;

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
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** A child's HTTP server. */
public final class LocalServer {
    private static final int TIMEOUT_MILLIS = 5000;

    private final URI base;
    private final @Nullable SSLSocketFactory tls;

    /** The certificate names the public host, and we call by a local address. */
    private final HostnameVerifier verifier;

    /** @param certificate what the server presents, if it serves TLS; nothing else is trusted */
    public LocalServer(String authority, @Nullable Path certificate) {
        URI uri = URI.create((certificate == null ? "http://" : "https://") + authority);
        this.base = uri;
        this.tls = certificate == null ? null : trusting(certificate);
        this.verifier =
                (host, session) -> host.equals(uri.getHost()) || uri.getHost().startsWith("[");
    }

    /** A request that is yet to be sent. */
    public HttpURLConnection open(String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) base.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
        if (connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(tls);
            secure.setHostnameVerifier(verifier);
        }
        connection.setConnectTimeout(TIMEOUT_MILLIS);
        connection.setReadTimeout(TIMEOUT_MILLIS);
        return connection;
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
