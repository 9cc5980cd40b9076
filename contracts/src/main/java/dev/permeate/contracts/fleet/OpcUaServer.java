package dev.permeate.contracts.fleet;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An OPC UA server, and how to log in to it. Files and the variable are looked up on the poller's machine. Pulse notes
 * store this, so its fields must keep their names.
 *
 * @param endpoints URLs that all lead to the same PLC, in the order in which they are tried
 * @param passwordEnv the environment variable that holds the password
 * @param certificate the file of the client's certificate; null for one that the poller makes
 * @param serverCertificates those that are trusted, each a file or a thumbprint
 */
public record OpcUaServer(
        List<String> endpoints,
        boolean encrypted,
        @Nullable String username,
        @Nullable String passwordEnv,
        @Nullable String certificate,
        @Nullable String privateKey,
        List<String> serverCertificates) {
    private static final int USUAL_PORT = 4840;
    private static final int LAST_PORT = 65_535;
    private static final Pattern URL = Pattern.compile(
            "(?i)opc\\.tcp://(\\w[\\w.-]{0,252}|\\[[\\p{XDigit}:.]{2,45}])(?::(\\d{1,5}))?(/\\P{C}{0,512})?");

    /**
     * The host and port of an endpoint. The name is not looked up.
     *
     * @throws IllegalArgumentException if it is no endpoint's URL
     */
    public static InetSocketAddress socketOf(String url) {
        Matcher parts = URL.matcher(url);
        int port = !parts.matches() ? 0 : parts.group(2) == null ? USUAL_PORT : Integer.parseInt(parts.group(2));
        if (port < 1 || port > LAST_PORT) {
            // It is not quoted, since people put passwords in URLs.
            throw new IllegalArgumentException("expected a URL such as opc.tcp://plc.example:4840, with no user in it");
        }
        return InetSocketAddress.createUnresolved(parts.group(1), port);
    }
}
