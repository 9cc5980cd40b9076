package dev.permeate.gateway.rest.login;

import dev.permeate.contracts.access.Network;
import dev.permeate.gateway.application.access.Logins;
import dev.permeate.gateway.application.access.RequestSource;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import io.vertx.core.net.SocketAddress;
import io.vertx.ext.web.RoutingContext;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Where a request really comes from and what it called the gateway. Forwarded headers count only if a trusted proxy
 * sent them.
 *
 * @param authority host and port, in lower case, as the client wrote them
 * @param secure whether the client's own connection has TLS
 * @param proxied whether it came through a trusted proxy
 */
record RemoteClient(InetAddress from, String authority, boolean secure, boolean proxied) {

    private static final String KEY = RemoteClient.class.getName();

    static RemoteClient of(RoutingContext context, Logins logins) {
        RemoteClient known = context.get(KEY);
        if (known == null) {
            known = read(context.request(), logins.trustedProxies());
            context.put(KEY, known);
        }
        return known;
    }

    /** The other end of the connection: the client, or a proxy. */
    static InetAddress peer(HttpServerRequest request) {
        SocketAddress socket = request.connection().remoteAddress();
        return socket == null
                ? RequestSource.UNKNOWN_ADDRESS
                : Network.address(socket.hostAddress()).orElse(RequestSource.UNKNOWN_ADDRESS);
    }

    private static RemoteClient read(HttpServerRequest request, List<Network> proxies) {
        InetAddress peer = peer(request);
        HostAndPort called = request.authority();
        String authority =
                called == null ? "" : called.port() < 0 ? called.host() : called.host() + ":" + called.port();
        if (!isProxy(peer, proxies)) {
            return new RemoteClient(peer, authority.toLowerCase(Locale.ROOT), request.isSSL(), false);
        }
        return new RemoteClient(
                client(peer, request.headers().getAll("X-Forwarded-For"), proxies),
                last(request, "X-Forwarded-Host").orElse(authority).toLowerCase(Locale.ROOT),
                last(request, "X-Forwarded-Proto")
                        .map("https"::equalsIgnoreCase)
                        .orElse(request.isSSL()),
                true);
    }

    /** Each proxy appends its peer, so the client is the last entry that is not a proxy. Earlier ones may be forged. */
    static InetAddress client(InetAddress peer, List<String> forwardedFor, List<Network> proxies) {
        String[] hops = forwardedFor.isEmpty()
                ? new String[0]
                : String.join(",", forwardedFor).split(",", -1);
        InetAddress client = peer;
        for (int i = hops.length - 1; i >= 0 && isProxy(client, proxies); i--) {
            String hop = hops[i].strip();
            client = Network.address(hop)
                    .or(() -> Network.address(withoutPort(hop)))
                    .orElse(RequestSource.UNKNOWN_ADDRESS);
        }
        return client;
    }

    private static boolean isProxy(InetAddress address, List<Network> proxies) {
        return !proxies.isEmpty()
                && !address.equals(RequestSource.UNKNOWN_ADDRESS)
                && proxies.stream().anyMatch(proxy -> proxy.contains(address));
    }

    private static Optional<String> last(HttpServerRequest request, String header) {
        String all = String.join(",", request.headers().getAll(header));
        return Optional.of(all.substring(all.lastIndexOf(',') + 1).strip()).filter(value -> !value.isEmpty());
    }

    static String withoutPort(String authority) {
        int colon = authority.lastIndexOf(':');
        return colon > authority.lastIndexOf(']') ? authority.substring(0, colon) : authority;
    }

    String host() {
        return withoutPort(authority);
    }

    /** The origin of the gateway's own pages, as a browser writes it. */
    String origin() {
        String usualPort = secure ? ":443" : ":80";
        return (secure ? "https://" : "http://") + (authority.endsWith(usualPort) ? host() : authority);
    }
}
