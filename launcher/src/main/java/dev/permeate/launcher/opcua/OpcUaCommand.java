package dev.permeate.launcher.opcua;

import dev.permeate.contracts.certificate.CertificateFiles;
import dev.permeate.contracts.certificate.ClientCertificate;
import dev.permeate.contracts.certificate.TrustFolder;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code permeate opcua}. A running gateway follows each change within a second or two. */
@Command(name = "opcua", description = "Lists and trusts the certificates of OPC UA clients.")
public final class OpcUaCommand {
    @Spec
    @Nullable
    CommandSpec spec;

    static final class FolderOptions {
        @Option(
                names = "--data",
                paramLabel = "DIR",
                description = "The data folder (default: data; the demo's is demo-data).")
        Path data = Path.of("data");

        @Option(
                names = "--folder",
                paramLabel = "DIR",
                defaultValue = "${env:PERMEATE_OPCUA_FOLDER}",
                description = "The certificates' folder (or PERMEATE_OPCUA_FOLDER; default: opcua in the data folder).")
        @Nullable
        Path folder;

        Path path() {
            return folder != null ? folder : data.resolve("opcua");
        }

        TrustFolder existing() {
            if (!Files.isDirectory(path())) {
                throw new CommandException(
                        "There is no folder " + path()
                                + ". The gateway makes it when it first starts with OPC UA; name another with --data or --folder.");
            }
            return new TrustFolder(path());
        }
    }

    @Command(description = "Lists the certificates that were refused, and those that are trusted.")
    void list(@Mixin FolderOptions where) throws IOException {
        List<ClientCertificate> certificates = where.existing().list();
        if (certificates.isEmpty()) {
            line().getOut().println("No client has tried to connect yet.");
        }
        certificates.forEach(certificate ->
                line().getOut().println((certificate.trusted() ? "trusted  " : "refused  ") + describe(certificate)));
    }

    @Command(description = "Lets a client in. It still has to log in.")
    void trust(
            @Parameters(
                            paramLabel = "CERTIFICATE",
                            description = "A thumbprint from 'permeate opcua list', or a DER or PEM file.")
                    String certificate,
            @Mixin FolderOptions where)
            throws IOException {
        Path file = Path.of(certificate);
        if (!Files.exists(file) && !certificate.matches("[^./]+")) {
            throw new CommandException("There is no file " + file + ".");
        }
        if (Files.isRegularFile(file)) {
            X509Certificate read = CertificateFiles.read(file);
            if (!Files.isDirectory(where.path())) {
                line().getErr()
                        .println("Creating " + where.path()
                                + ". If the gateway uses another folder, name that with --data or --folder.");
            }
            line().getOut().println("Trusted " + describe(new TrustFolder(where.path()).trust(read)));
        } else {
            line().getOut().println("Trusted " + describe(setTrusted(certificate, true, where)));
        }
    }

    @Command(description = "Shuts a client out again, and ends its sessions.")
    void distrust(@Parameters(paramLabel = "THUMBPRINT") String thumbprint, @Mixin FolderOptions where)
            throws IOException {
        line().getOut().println("No longer trusting " + describe(setTrusted(thumbprint, false, where)));
    }

    private static ClientCertificate setTrusted(String thumbprint, boolean trusted, FolderOptions where)
            throws IOException {
        try {
            return where.existing()
                    .setTrusted(thumbprint, trusted)
                    .orElseThrow(() -> new CommandException(
                            "No certificate in " + where.path() + " has that thumbprint; see 'permeate opcua list'."));
        } catch (IllegalArgumentException e) {
            throw new CommandException(e.getMessage() + ".");
        }
    }

    private static String describe(ClientCertificate certificate) {
        return certificate.thumbprint() + "  " + certificate.subject() + "  "
                + Objects.requireNonNullElse(certificate.applicationUri(), "(no application URI)");
    }

    private CommandLine line() {
        return Objects.requireNonNull(spec).commandLine();
    }
}
