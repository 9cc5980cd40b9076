package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.OpcUaServer;
import dev.permeate.contracts.message.Named;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the keys of a unit that is an OPC UA server. */
final class OpcUaServerReader {
    static final List<String> KEYS = List.of(
            "endpoints", "security", "username", "password_env", "certificate", "private_key", "server_certificate");

    private static final int MAX_ENDPOINTS = 8;
    private static final Pattern NOT_BLANK = Pattern.compile("\\P{C}{1,512}");

    private enum Security implements Named {
        ENCRYPTED,
        NONE
    }

    private OpcUaServerReader() {}

    static Optional<OpcUaServer> read(YamlMapping entry) {
        List<YamlValue> given = entry.require("endpoints").oneOrList();
        List<String> endpoints = given.stream()
                .flatMap(url -> url.parsed(OpcUaServer::socketOf).flatMap(socket -> url.text()).stream())
                .toList();
        if (entry.has("endpoints") && (given.isEmpty() || given.size() > MAX_ENDPOINTS)) {
            entry.get("endpoints").fault("expected 1 to " + MAX_ENDPOINTS + " URLs");
        }
        requireBoth(entry, "username", "password_env");
        requireBoth(entry, "certificate", "private_key");
        YamlValue variable = entry.get("password_env").confidential();
        OpcUaServer server = new OpcUaServer(
                endpoints,
                entry.get("security").choice(Security.class).orElse(Security.ENCRYPTED) == Security.ENCRYPTED,
                entry.get("username").text(NOT_BLANK, "a user's name").orElse(null),
                variable.text(SecretReader.VARIABLE, "the name of an environment variable")
                        .flatMap(name -> variable.parsed(OwnVariables::requireOther))
                        .orElse(null),
                file(entry.get("certificate")).orElse(null),
                file(entry.get("private_key").confidential()).orElse(null),
                entry.get("server_certificate").oneOrList().stream()
                        .flatMap(item -> item.text(NOT_BLANK, "a thumbprint or a file's name").stream())
                        .toList());
        return endpoints.isEmpty() ? Optional.empty() : Optional.of(server);
    }

    private static Optional<String> file(YamlValue value) {
        return value.text(NOT_BLANK, "a file's name");
    }

    private static void requireBoth(YamlMapping entry, String one, String other) {
        if (entry.has(one) != entry.has(other)) {
            entry.fault("give '" + one + "' and '" + other + "' together");
        }
    }
}
