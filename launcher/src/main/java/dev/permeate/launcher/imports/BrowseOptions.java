package dev.permeate.launcher.imports;

import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.contracts.imports.BrowseOrder;
import dev.permeate.contracts.imports.ProfileFormat;
import dev.permeate.contracts.message.Json;
import dev.permeate.launcher.probe.PollerProgram;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code import opcua}. Those for the login are a unit's keys. */
final class BrowseOptions {
    private static final int MAX_DEPTH = 64;
    private static final int MAX_NODES = 200_000;
    private static final int MAX_PATTERN = 200;

    @Option(
            names = "--include",
            paramLabel = "PATTERN",
            description = "Only the variables whose path matches, such as 'Plant/Tank*'. May be repeated.")
    private List<String> include = new ArrayList<>();

    @Option(
            names = "--exclude",
            paramLabel = "PATTERN",
            description = "Leave out what matches, and all below it. May be repeated.")
    private List<String> exclude = new ArrayList<>();

    @Option(
            names = {"--max-depth", "--depth"},
            paramLabel = "N",
            description = "How many levels below Objects to browse (default: 10).")
    private int maxDepth = 10;

    @Option(names = "--max-nodes", paramLabel = "N", description = "How many nodes to visit (default: 10000).")
    private int maxNodes = 10_000;

    @Option(names = "--security", paramLabel = "encrypted|none", description = "Default: encrypted.")
    private String security = "encrypted";

    @Option(
            names = "--server-certificate",
            paramLabel = "THUMBPRINT|FILE",
            description = "The server's certificate, to trust.")
    private List<String> serverCertificates = new ArrayList<>();

    @Option(names = "--username", paramLabel = "NAME", description = "The user to log in as.")
    private @Nullable String username;

    @Option(
            names = "--password-env",
            paramLabel = "VARIABLE",
            description = "The environment variable that holds the password.")
    private @Nullable String passwordEnv;

    @Option(names = "--certificate", paramLabel = "FILE", description = "A certificate to log in with.")
    private @Nullable String certificate;

    @Option(names = "--private-key", paramLabel = "FILE", description = "Its key.")
    private @Nullable String privateKey;

    @Mixin
    private PollerProgram poller = new PollerProgram();

    /** @throws IllegalArgumentException with a sentence for a person, if the options make no sense */
    int run(String url, String id, ProfileFormat format) throws IOException, InterruptedException {
        check(url);
        OpcUaServer server = new OpcUaServer(
                List.of(url),
                !security.equalsIgnoreCase("none"),
                username,
                passwordEnv,
                certificate,
                privateKey,
                serverCertificates);
        BrowseOrder order = new BrowseOrder(
                server, include, exclude, maxDepth, maxNodes, id, format, poller.folder(server.encrypted()));
        return poller.run("OpcUaImportMain", new String(Json.write(order), StandardCharsets.UTF_8));
    }

    private void check(String url) {
        try {
            var unused = OpcUaServer.socketOf(url);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The server's address is wrong: " + e.getMessage() + ".", e);
        }
        require(security.matches("(?i)encrypted|none"), "--security is encrypted or none.");
        require((username == null) == (passwordEnv == null), "Give --username and --password-env together.");
        require((certificate == null) == (privateKey == null), "Give --certificate and --private-key together.");
        require(maxDepth >= 1 && maxDepth <= MAX_DEPTH, "--max-depth is from 1 to " + MAX_DEPTH + ".");
        require(maxNodes >= 1 && maxNodes <= MAX_NODES, "--max-nodes is from 1 to " + MAX_NODES + ".");
        require(
                Stream.concat(include.stream(), exclude.stream()).allMatch(pattern -> pattern.length() <= MAX_PATTERN),
                "A pattern has at most " + MAX_PATTERN + " characters.");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
