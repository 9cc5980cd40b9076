package dev.permeate.contracts.certificate;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A folder with the certificates that are let in under {@code trusted}, and the latest that were not under
 * {@code rejected}. A certificate is trusted for itself alone, and vouches for none that it has signed.
 */
public final class TrustFolder {
    private static final int MAX_REJECTED = 100;
    private static final Pattern THUMBPRINT = Pattern.compile("\\p{XDigit}{8,40}");

    private record Held(Path file, X509Certificate certificate, ClientCertificate view) {}

    private final Path trusted;
    private final Path rejected;

    public TrustFolder(Path folder) {
        trusted = folder.resolve("trusted");
        rejected = folder.resolve("rejected");
    }

    /** The rejected ones, then the trusted ones, each with the newest first. */
    public List<ClientCertificate> list() throws IOException {
        return all().stream().map(Held::view).toList();
    }

    public boolean trusts(X509Certificate certificate) throws IOException {
        Optional<Held> usual = held(file(trusted, certificate), true);
        return usual.filter(held -> held.certificate().equals(certificate)).isPresent()
                || read(trusted).stream().anyMatch(held -> held.certificate().equals(certificate));
    }

    /** Keeps it for someone to trust. Gives nothing if it was waiting already. */
    public Optional<ClientCertificate> reject(X509Certificate certificate) throws IOException {
        if (Files.exists(file(rejected, certificate))) {
            return Optional.empty();
        }
        for (Held old : read(rejected).stream().skip(MAX_REJECTED - 1).toList()) {
            Files.deleteIfExists(old.file());
        }
        return Optional.of(place(certificate, false));
    }

    public ClientCertificate trust(X509Certificate certificate) throws IOException {
        return place(certificate, true);
    }

    /**
     * Trusts a certificate that the folder holds, or takes the trust back.
     *
     * @param thumbprint its first 8 digits or more, in either letter case and with any colons or spaces
     * @return nothing if the folder has no such certificate
     * @throws IllegalArgumentException if it is no thumbprint, or fits more than one certificate
     */
    public Optional<ClientCertificate> setTrusted(String thumbprint, boolean trust) throws IOException {
        String digits = thumbprint.replaceAll("[:\\s\\p{Z}\\p{Cf}]", "").toLowerCase(Locale.ROOT);
        if (!THUMBPRINT.matcher(digits).matches()) {
            throw new IllegalArgumentException("A thumbprint has 40 hexadecimal digits. Give at least the first 8");
        }
        List<X509Certificate> found = all().stream()
                .filter(held -> held.view().thumbprint().startsWith(digits))
                .map(Held::certificate)
                .distinct()
                .toList();
        if (found.size() > 1) {
            throw new IllegalArgumentException(
                    "More than one thumbprint begins with " + digits + ". Give all 40 digits");
        }
        return found.isEmpty() ? Optional.empty() : Optional.of(place(found.get(0), trust));
    }

    private ClientCertificate place(X509Certificate certificate, boolean trust) throws IOException {
        Path file = file(trust ? trusted : rejected, certificate);
        // The old copies go first, so that trust can be taken back on a full disk.
        for (Held other : read(trust ? rejected : trusted)) {
            if (other.certificate().equals(certificate)) {
                Files.deleteIfExists(other.file());
            }
        }
        CertificateFiles.write(certificate, file);
        return ClientCertificate.of(
                certificate, trust, Files.getLastModifiedTime(file).toInstant());
    }

    private List<Held> all() throws IOException {
        List<Held> allowed = read(trusted);
        Set<X509Certificate> known = allowed.stream().map(Held::certificate).collect(Collectors.toSet());
        return Stream.concat(
                        read(rejected).stream().filter(held -> !known.contains(held.certificate())), allowed.stream())
                .toList();
    }

    private List<Held> read(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> !file.getFileName().toString().startsWith("."))
                    .flatMap(file -> held(file, folder.equals(trusted)).stream())
                    .sorted(Comparator.comparing((Held held) -> held.view().since())
                            .reversed())
                    .toList();
        }
    }

    /** Nothing for a file that is no certificate, such as a note, or that has just been moved. */
    private static Optional<Held> held(Path file, boolean isTrusted) {
        try {
            X509Certificate certificate = CertificateFiles.read(file);
            Instant since = Files.getLastModifiedTime(file).toInstant();
            return Optional.of(new Held(file, certificate, ClientCertificate.of(certificate, isTrusted, since)));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Path file(Path folder, X509Certificate certificate) {
        return folder.resolve(CertificateFiles.thumbprint(certificate) + ".der");
    }
}
