package dev.permeate.contracts.certificate;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Base64;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A certificate with its RSA key, by which an OPC UA program shows who it is. */
public record OwnCertificate(X509Certificate certificate, PrivateKey key) {
    /** The dates are fixed, since a boat's computer may well have the wrong one at its first start. */
    public static final Instant VALID_FROM = Instant.parse("2020-01-01T00:00:00Z");

    public static final Instant VALID_UNTIL = Instant.parse("2049-12-31T00:00:00Z");
    public static final int KEY_BITS = 2048;

    private static final int MAX_KEY_BYTES = 64 << 10;
    private static final Pattern PEM_KEY =
            Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

    /** Reads {@code STEM.der} and {@code STEM.key} in the folder, after making them if they are not there. */
    public static OwnCertificate loadOrCreate(Path folder, String stem, Callable<OwnCertificate> maker)
            throws IOException {
        Path certificateFile = Files.createDirectories(folder).resolve(stem + ".der");
        Path keyFile = folder.resolve(stem + ".key");
        if (!Files.exists(certificateFile)) {
            OwnCertificate made;
            try {
                made = maker.call();
            } catch (Exception e) {
                throw new IOException("no certificate could be made: " + e, e);
            }
            // The key goes first, so that a start which is cut short leaves no certificate without one.
            writeKey(made.key(), keyFile);
            CertificateFiles.write(made.certificate(), certificateFile);
        }
        OwnCertificate loaded = read(certificateFile, keyFile);
        if (CertificateFiles.applicationUri(loaded.certificate()).isEmpty()) {
            throw new IOException(certificateFile + " has no application URI among its subject's alternative names");
        }
        return loaded;
    }

    public static OwnCertificate read(Path certificateFile, Path keyFile) throws IOException {
        OwnCertificate loaded = new OwnCertificate(CertificateFiles.read(certificateFile), readKey(keyFile));
        if (!(loaded.certificate().getPublicKey() instanceof RSAKey published)
                || !published.getModulus().equals(((RSAKey) loaded.key()).getModulus())) {
            throw new IOException(keyFile + " is not the key of " + certificateFile);
        }
        return loaded;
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
        try (InputStream in = Files.newInputStream(file)) {
            Matcher pem = PEM_KEY.matcher(new String(in.readNBytes(MAX_KEY_BYTES), StandardCharsets.ISO_8859_1));
            byte[] der = Base64.getMimeDecoder().decode(pem.find() ? pem.group(1) : "");
            return KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(der));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(file + " must hold an RSA key as PEM, in PKCS #8 form and with no password", e);
        }
    }
}
