package dev.permeate.history.database;

import dev.permeate.contracts.database.DatabaseUrl;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.TrustOptions;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509KeyManager;
import javax.security.auth.callback.CallbackHandler;
import javax.security.auth.callback.PasswordCallback;
import org.postgresql.ssl.LazyKeyManager;
import org.postgresql.ssl.PEMKeyManager;
import org.postgresql.ssl.PKCS12KeyManager;

/** Sets up the reactive client's TLS from the URL's options, just as the JDBC driver does for Flyway. */
final class PoolTls {
    /** The only name under which the JDBC driver looks for a key. */
    private static final String ALIAS = "user";

    /** Where the JDBC driver looks for the files that the URL does not name. */
    private static final Path USUAL = Path.of(System.getProperty("user.home"), ".postgresql");

    private PoolTls() {}

    static void apply(DatabaseUrl url, PgConnectOptions options) {
        // Quarkus's own settings of the pool can ask for more than the URL does, and never for less.
        SslMode mode = Collections.max(List.of(SslMode.of(url.option("sslmode").orElseThrow()), options.getSslMode()));
        options.setSslMode(mode);
        options.setHostnameVerificationAlgorithm(mode == SslMode.VERIFY_FULL ? "HTTPS" : "");
        if (mode == SslMode.DISABLE) {
            return;
        }
        boolean verify = mode == SslMode.VERIFY_CA || mode == SslMode.VERIFY_FULL;
        options.setTrustAll(!verify);
        if (verify && (url.option("sslrootcert").isPresent() || options.getTrustOptions() == null)) {
            options.setTrustOptions(authorities(url.option("sslrootcert")));
        }
        url.option("sslkey")
                .or(() -> Optional.of(USUAL.resolve("postgresql.pk8"))
                        .filter(file -> url.option("sslfactory").isEmpty() && Files.exists(file))
                        .map(Path::toString))
                .filter(file -> !file.isEmpty())
                .ifPresent(file -> options.setKeyCertOptions(identity(url, file)));
    }

    /** @param file empty to trust the authorities that Java trusts */
    private static TrustOptions authorities(Optional<String> file) {
        try {
            KeyStore store = null;
            if (file.isPresent()) {
                store = emptyStore();
                try (InputStream in = Files.newInputStream(Path.of(file.get()))) {
                    for (Certificate one :
                            CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                        store.setCertificateEntry("authority-" + store.size(), one);
                    }
                }
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(store);
            return TrustOptions.wrap(trust);
        } catch (IOException | GeneralSecurityException e) {
            throw new ConfigurationException("The sslrootcert of the database URL cannot be read: " + e);
        }
    }

    private static KeyCertOptions identity(DatabaseUrl url, String keyFile) {
        try {
            X509KeyManager files = reader(url, keyFile);
            X509Certificate[] chain = files.getCertificateChain(ALIAS);
            PrivateKey key = files.getPrivateKey(ALIAS);
            if (chain == null || key == null) {
                throw new GeneralSecurityException(
                        "check sslcert and sslpassword, that a PEM key is PKCS #8 and for its"
                                + " owner's eyes only, and that a PKCS #12 key is named " + ALIAS);
            }
            // The driver's key manager works only with blocking sockets, so the key is copied into a standard one.
            KeyStore store = emptyStore();
            char[] unguarded = ALIAS.toCharArray();
            store.setKeyEntry(ALIAS, key, unguarded, chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, unguarded);
            return KeyCertOptions.wrap(keys);
        } catch (IOException | GeneralSecurityException | SQLException e) {
            throw new ConfigurationException(
                    "The sslkey of the database URL, " + keyFile + ", cannot be used: " + e.getMessage());
        }
    }

    /** The JDBC driver's key reader for this file ending, so that both drivers accept the same files. */
    private static X509KeyManager reader(DatabaseUrl url, String keyFile) throws SQLException {
        String certificate =
                url.option("sslcert").orElse(USUAL.resolve("postgresql.crt").toString());
        CallbackHandler password = questions -> {
            for (var question : questions) {
                ((PasswordCallback) question)
                        .setPassword(url.option("sslpassword").orElse("").toCharArray());
            }
        };
        if (keyFile.endsWith(".p12") || keyFile.endsWith(".pfx")) {
            return new PKCS12KeyManager(keyFile, password);
        }
        if (keyFile.endsWith(".key") || keyFile.endsWith(".pem")) {
            return new PEMKeyManager(
                    keyFile, certificate, url.option("pemKeyAlgorithm").orElse("RSA"));
        }
        return new LazyKeyManager(certificate, keyFile, password, false);
    }

    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
