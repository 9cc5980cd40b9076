package dev.permeate.poller.peers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/** Stands between a driver and its peer, and spoils the link on request. It knows no protocol. */
final class FaultProxy implements AutoCloseable {
    enum Fault {
        NONE,
        /** Nothing passes, and the connection stays open. */
        SILENCE,
        /** The next reply is lost. */
        LOSE_REPLY,
        /** The connection is cut in place of the next reply. */
        CUT_AT_REPLY,
        /** The next reply is kept until the driver has sent something more, and then goes first. */
        LATE_REPLY
    }

    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
    private final AtomicReference<Fault> fault = new AtomicReference<>(Fault.NONE);
    private final AtomicReference<byte[]> late = new AtomicReference<>();
    private final int peerPort;
    private final boolean serialBehind;

    /** @param serialBehind a late reply goes to whichever connection there is by then, as from a serial gateway */
    FaultProxy(int peerPort, boolean serialBehind) throws IOException {
        this.peerPort = peerPort;
        this.serialBehind = serialBehind;
        start(() -> {
            while (true) {
                serve(server.accept());
            }
        });
    }

    int port() {
        return server.getLocalPort();
    }

    void inject(Fault next) {
        fault.set(next);
    }

    int connections() {
        return clients.size();
    }

    void cutAll() {
        clients.forEach(FaultProxy::quietlyClose);
    }

    private void serve(Socket client) throws IOException {
        Socket peer = new Socket(InetAddress.getLoopbackAddress(), peerPort);
        client.setTcpNoDelay(true);
        peer.setTcpNoDelay(true);
        clients.add(client);
        if (!serialBehind) {
            late.set(null);
        }
        start(() -> pump(client, client, peer, request -> {
            byte[] overdue = late.getAndSet(null);
            if (overdue != null) {
                client.getOutputStream().write(overdue);
            }
            if (fault.get() != Fault.SILENCE) {
                peer.getOutputStream().write(request);
            }
        }));
        start(() -> pump(peer, client, peer, reply -> {
            switch (fault.getAndUpdate(now -> now == Fault.SILENCE ? now : Fault.NONE)) {
                case NONE -> client.getOutputStream().write(reply);
                case LATE_REPLY -> late.set(reply);
                case CUT_AT_REPLY -> client.close();
                case SILENCE, LOSE_REPLY -> {}
            }
        }));
    }

    private interface Passing {
        void pass(byte[] bytes) throws IOException;
    }

    private void pump(Socket from, Socket client, Socket peer, Passing passing) throws IOException {
        try (client;
                peer) {
            byte[] bytes = new byte[1 << 16];
            for (int count = from.getInputStream().read(bytes);
                    count > 0;
                    count = from.getInputStream().read(bytes)) {
                passing.pass(Arrays.copyOf(bytes, count));
            }
        } finally {
            clients.remove(client);
        }
    }

    private interface UntilClosed {
        void run() throws IOException;
    }

    private static void start(UntilClosed work) {
        Thread thread = new Thread(() -> quietly(work), "proxy");
        thread.setDaemon(true);
        thread.start();
    }

    private static void quietlyClose(Socket socket) {
        quietly(socket::close);
    }

    private static void quietly(UntilClosed work) {
        try {
            work.run();
        } catch (IOException closed) {
            return;
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        cutAll();
    }
}
