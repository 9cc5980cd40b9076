package dev.permeate.launcher.process;

import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Chooses the stack's internal ports, and keeps them its own while a child is starting or down. They lie below the
 * range that outgoing connections draw on, and holding the UDP port of the same number warns other launchers off.
 */
public final class Ports implements AutoCloseable {
    public static final String LOOPBACK = "127.0.0.1";

    private static final int LOWEST = 10_000;
    private static final int HIGHEST = 32_000;
    private static final int ATTEMPTS = 200;
    private static final int CONNECT_MILLIS = 3000;

    private final Random random = new Random();
    private final List<DatagramSocket> claims = new ArrayList<>();

    public int reserve() {
        return reserve(1);
    }

    /** Returns the first of {@code count} consecutive ports. */
    public synchronized int reserve(int count) {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            int first = LOWEST + random.nextInt(HIGHEST - LOWEST - count);
            int before = claims.size();
            if (IntStream.range(first, first + count).allMatch(this::claim)) {
                return first;
            }
            release(before);
        }
        throw new CommandException(
                "Cannot find " + count + " free ports in a row between " + LOWEST + " and " + HIGHEST + ".");
    }

    /** Keeps a port that the user has chosen from being given to another child. */
    public synchronized void keep(int port) {
        var unused = claim(port);
    }

    public static void requireFree(InetAddress host, int port, String flag) {
        try {
            bind(host, port);
        } catch (IOException e) {
            String reason = CommandException.reason(e);
            if (e instanceof BindException && reason.contains("in use")) {
                throw new CommandException("Port " + port + " is already in use on " + host.getHostAddress()
                        + ": stop what is using it, or choose another with " + flag + ".");
            }
            throw new CommandException("Cannot listen on port " + port + " of " + host.getHostAddress(), e);
        }
    }

    public static boolean accepts(String host, int port) {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
            return true;
        } catch (IOException refused) {
            return false;
        }
    }

    @Override
    public synchronized void close() {
        release(0);
    }

    private boolean claim(int port) {
        try {
            InetAddress loopback = InetAddress.getLoopbackAddress();
            claims.add(new DatagramSocket(port, loopback));
            bind(loopback, port);
            return true;
        } catch (IOException taken) {
            return false;
        }
    }

    private void release(int from) {
        List<DatagramSocket> released = claims.subList(from, claims.size());
        released.forEach(DatagramSocket::close);
        released.clear();
    }

    private static void bind(InetAddress host, int port) throws IOException {
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(host, port));
        }
    }
}
