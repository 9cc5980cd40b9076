package dev.permeate.gateway.opcua;

import dev.permeate.gateway.settings.OpcUaSettings;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.EndpointConfig;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.UserTokenPolicy;

/** Where the server listens, what clients call it, and the security that it offers. */
record ServerEndpoints(String bindAddress, int port, List<String> names, boolean allowNone) {
    private static final String PATH = "/permeate";
    private static final int MAX_PORT = 65_535;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9.-]{0,252}|[0-9A-Fa-f:]{2,39}");
    private static final List<SecurityPolicy> POLICIES = List.of(
            SecurityPolicy.Basic256Sha256, SecurityPolicy.Aes128_Sha256_RsaOaep, SecurityPolicy.Aes256_Sha256_RsaPss);

    /** @param host the address that the gateway serves HTTP on */
    static ServerEndpoints of(OpcUaSettings settings, String host) throws IOException {
        int port = settings.port().orElseThrow();
        if (port < 1 || port > MAX_PORT) {
            throw new IOException("PERMEATE_OPCUA_PORT must be from 1 to " + MAX_PORT);
        }
        List<String> names = settings.names().isPresent()
                ? settings.names().get().stream().map(String::strip).toList()
                : namesOf(InetAddress.getAllByName(host)[0]);
        if (names.isEmpty() || !names.stream().allMatch(NAME.asMatchPredicate())) {
            throw new IOException("PERMEATE_OPCUA_NAMES must list host names or addresses, with no scheme or port");
        }
        return new ServerEndpoints(host, port, names, settings.allowNone());
    }

    /** Under the first of its names. */
    String url() {
        return "opc.tcp://" + inUrl(names.get(0)) + ":" + port + PATH;
    }

    Set<EndpointConfig> configs(X509Certificate certificate) {
        Set<EndpointConfig> configs = new LinkedHashSet<>();
        for (String name : names) {
            POLICIES.forEach(policy -> configs.add(config(name, certificate, policy, policy)));
            if (allowNone) {
                configs.add(config(name, certificate, SecurityPolicy.None, SecurityPolicy.Basic256Sha256));
            }
        }
        return configs;
    }

    private EndpointConfig config(
            String name, X509Certificate certificate, SecurityPolicy channel, SecurityPolicy password) {
        return EndpointConfig.newBuilder()
                .setBindAddress(bindAddress)
                .setBindPort(port)
                .setHostname(inUrl(name))
                .setPath(PATH)
                .setCertificate(certificate)
                .setSecurityPolicy(channel)
                .setSecurityMode(
                        channel == SecurityPolicy.None ? MessageSecurityMode.None : MessageSecurityMode.SignAndEncrypt)
                .addTokenPolicies(
                        new UserTokenPolicy("anonymous", UserTokenType.Anonymous, null, null, null),
                        new UserTokenPolicy(
                                "password-" + password.name(), UserTokenType.UserName, null, null, password.getUri()))
                .build();
    }

    /** Those that other computers can use come first. */
    private static List<String> namesOf(InetAddress listening) throws SocketException {
        Stream<InetAddress> addresses = listening.isAnyLocalAddress()
                ? NetworkInterface.networkInterfaces()
                        .flatMap(NetworkInterface::inetAddresses)
                        .filter(Inet4Address.class::isInstance)
                : Stream.of(listening);
        return addresses
                .sorted(Comparator.comparing(InetAddress::isLoopbackAddress))
                .flatMap(address -> Stream.concat(
                        Stream.of(address.getHostAddress().replaceFirst("%.*", "")),
                        address.isLoopbackAddress() ? Stream.of("localhost") : Stream.empty()))
                .distinct()
                .toList();
    }

    private static String inUrl(String name) {
        return name.contains(":") ? "[" + name + "]" : name;
    }
}
