package dev.permeate.simulator;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A TCP port with the units behind it and the connections to it. Sockets are touched on the loop's thread only. */
final class Port implements EventLoop.Handler {
    private static final int BACKLOG = 1024;
    private static final int MAX_CONNECTIONS = 8192;
    private static final long ACCEPT_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private final EventLoop loop;
    private final InetAddress host;
    private final Map<Integer, SimulatedUnit> units = new ConcurrentHashMap<>();
    private final Set<ClientConnection> open = new HashSet<>();
    private final AtomicReference<Connections> counts = new AtomicReference<>(new Connections(0, 0, 0));
    private volatile int number;
    private volatile @Nullable SelectionKey listener;
    private @Nullable SocketChannel placeholder;

    /** Listens on the given port, or on a free one if it is 0. */
    Port(EventLoop loop, InetAddress host, int number) {
        this.loop = loop;
        this.host = host;
        this.number = number;
        listen();
    }

    int number() {
        return number;
    }

    Connections connections() {
        return Objects.requireNonNull(counts.get());
    }

    boolean isListening() {
        return listener != null;
    }

    void add(SimulatedUnit unit) {
        if (units.putIfAbsent(unit.unitId(), unit) != null) {
            throw new IllegalArgumentException("Port " + number + " already has unit id " + unit.unitId() + ".");
        }
    }

    /** Ids 0 and 255 mean "the device that I am connected to", which only a port with one unit can answer. */
    @Nullable
    SimulatedUnit unit(int unitId) {
        boolean direct = (unitId == 0 || unitId == 255) && units.size() == 1;
        return direct ? units.values().iterator().next() : units.get(unitId);
    }

    void listen() {
        loop.runAndWait(() -> {
            if (listener == null) {
                EventLoop.closeQuietly(placeholder);
                placeholder = null;
                listener = bind();
            }
        });
    }

    void stopListening() {
        loop.runAndWait(() -> {
            SelectionKey key = listener;
            if (key != null) {
                listener = null;
                dropConnections();
                loop.closeNow(key.channel());
                holdNumber();
            }
        });
    }

    void dropConnections() {
        loop.runAndWait(() -> List.copyOf(open).forEach(ClientConnection::close));
    }

    void forget(ClientConnection connection) {
        if (open.remove(connection)) {
            counts.updateAndGet(Connections::closed);
        }
    }

    @Override
    public void ready() {
        SelectionKey key = listener;
        if (key == null) {
            return;
        }
        SocketChannel channel = null;
        try {
            channel = ((ServerSocketChannel) key.channel()).accept();
            if (channel != null) {
                admit(channel);
            }
        } catch (IOException e) {
            EventLoop.closeQuietly(channel);
            pauseAccepting(key);
        }
    }

    @Override
    public void close() {
        EventLoop.closeQuietly(placeholder);
    }

    private void admit(SocketChannel channel) throws IOException {
        if (open.size() >= MAX_CONNECTIONS) {
            channel.close();
            return;
        }
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        open.add(new ClientConnection(loop, this, channel, connections().total() + 1));
        counts.updateAndGet(Connections::opened);
    }

    /** With no file descriptors left the listener stays ready for ever, and the loop would spin on it. */
    private void pauseAccepting(SelectionKey key) {
        key.interestOps(0);
        loop.after(ACCEPT_PAUSE_NANOS, () -> {
            if (key.isValid()) {
                key.interestOps(SelectionKey.OP_ACCEPT);
            }
        });
    }

    private SelectionKey bind() {
        ServerSocketChannel channel = null;
        try {
            channel = ServerSocketChannel.open();
            channel.bind(new InetSocketAddress(host, number), BACKLOG);
            number = channel.socket().getLocalPort();
            return loop.register(channel, SelectionKey.OP_ACCEPT, this);
        } catch (IOException e) {
            EventLoop.closeQuietly(channel);
            throw new UncheckedIOException(
                    "Cannot listen on " + host.getHostAddress() + ":" + number + ": " + e.getMessage() + ".", e);
        }
    }

    /** A bound socket that does not listen refuses connections, and keeps the system from handing the port out. */
    private void holdNumber() {
        try {
            placeholder = SocketChannel.open();
            placeholder.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(new InetSocketAddress(host, number));
        } catch (IOException e) {
            // Only a precaution: if the port is really gone, listening again says so.
            EventLoop.closeQuietly(placeholder);
        }
    }
}
