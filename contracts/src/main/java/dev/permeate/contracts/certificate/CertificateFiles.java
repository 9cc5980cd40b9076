package dev.permeate.contracts.certificate;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads and names X.509 certificates. */
public final class CertificateFiles {
    private static final int MAX_BYTES = 64 << 10;
    private static final int DER_SEQUENCE = 0x30;
    private static final int URI_NAME = 6;
    private static final Pattern PEM = Pattern.compile("-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----");

    private CertificateFiles() {}

    /** The first certificate in a DER or PEM file. A PEM file may hold other text too, and may be in UTF-16. */
    public static X509Certificate read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IOException(file + " is larger than 64 KiB, and so is no certificate");
        }
        Matcher pem = PEM.matcher(new String(bytes, StandardCharsets.ISO_8859_1).replace("\0", ""));
        try {
            byte[] der = pem.find() ? Base64.getMimeDecoder().decode(pem.group(1)) : bytes;
            if (der.length == 0 || der[0] != DER_SEQUENCE) {
                throw new CertificateException();
            }
            return (X509Certificate)
                    CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
        } catch (CertificateException | IllegalArgumentException e) {
            throw new IOException(file + " holds no certificate in DER or PEM form", e);
        }
    }

    /** Writes it as DER, all at once. Anyone may read the file, since a certificate is no secret. */
    public static void write(X509Certificate certificate, Path file) throws IOException {
        Path folder = Files.createDirectories(file.toAbsolutePath().getParent());
        Path draft = folder.resolve("." + UUID.randomUUID());
        try {
            Files.write(draft, der(certificate), StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Its SHA-1 in hex, which is what OPC UA programs show. */
    public static String thumbprint(X509Certificate certificate) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(der(certificate)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java has SHA-1", e);
        }
    }

    /** The URI by which an OPC UA program calls itself. */
    public static Optional<String> applicationUri(X509Certificate certificate) {
        try {
            return Stream.ofNullable(certificate.getSubjectAlternativeNames())
                    .flatMap(Collection::stream)
                    .filter(name -> name.get(0).equals(URI_NAME))
                    .map(name -> String.valueOf(name.get(1)))
                    .findFirst();
        } catch (CertificateException e) {
            return Optional.empty();
        }
    }

    private static byte[] der(X509Certificate certificate) {
        try {
            return certificate.getEncoded();
        } catch (CertificateException e) {
            throw new IllegalArgumentException("The certificate cannot be encoded", e);
        }
    }
}
