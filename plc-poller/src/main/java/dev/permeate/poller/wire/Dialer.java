package dev.permeate.poller.wire;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Locale;

/** Opens TCP connections to PLCs. */
public final class Dialer {
    private Dialer() {}

    /**
     * Looks the host's name up afresh and tries each of its addresses.
     *
     * @throws IOException whose message names the host and the cause, as part of a sentence for a person
     */
    public static SocketChannel dial(String host, int port, Duration timeout) throws IOException {
        String why = "no address";
        try {
            InetAddress[] addresses = InetAddress.getAllByName(host);
            for (InetAddress address : addresses) {
                try {
                    return dial(new InetSocketAddress(address, port), timeout.dividedBy(addresses.length));
                } catch (IOException e) {
                    why = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
                }
            }
        } catch (UnknownHostException e) {
            why = "unknown host";
        }
        throw new IOException(cannotConnect(host, port, why));
    }

    public static String cannotConnect(String host, int port, String why) {
        return "cannot connect to " + host + ":" + port + " (" + why + ")";
    }

    private static SocketChannel dial(InetSocketAddress address, Duration timeout) throws IOException {
        SocketChannel channel = SocketChannel.open();
        try {
            // Closing must discard unsent bytes, or the kernel could deliver an abandoned write after its release.
            channel.setOption(StandardSocketOptions.SO_LINGER, 0);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            channel.socket().connect(address, (int) Math.max(1, timeout.toMillis()));
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }
}
