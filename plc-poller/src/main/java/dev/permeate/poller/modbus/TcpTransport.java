package dev.permeate.poller.modbus;

import dev.permeate.poller.modbus.ModbusReply.Failed;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Modbus TCP: the one connection to a host and port.
 *
 * <p>Of j2mod it uses only the requests. Its master and transaction classes send an unanswered write five times and take
 * a late reply for the next one's, and its transport needs a thread for each reply that is awaited.
 */
final class TcpTransport implements ModbusTransport {
    private static final Logger LOG = Logger.getLogger(TcpTransport.class);

    private final String host;
    private final int port;
    private final ScanLoop loop;
    private final ByteBuffer buffer = ByteBuffer.allocate(TcpExchange.BUFFER_BYTES);

    private @Nullable SocketChannel open;
    private CompletableFuture<Void> lastClosed = CompletableFuture.completedFuture(null);
    private short transaction;
    private long opened;

    TcpTransport(String host, int port, ScanLoop loop) {
        this.host = host;
        this.port = port;
        this.loop = loop;
    }

    @Override
    public boolean hasReconnected() {
        return opened > 1;
    }

    @Override
    public Executor scanThread() {
        return loop;
    }

    /** Looks the host's name up afresh and tries each of its addresses. */
    @Override
    public @Nullable Failed connect(Duration timeout) {
        String why = "no address";
        try {
            // The old socket must be gone first, or a write abandoned on it could arrive after one sent on this.
            lastClosed.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
            InetAddress[] addresses = InetAddress.getAllByName(host);
            for (InetAddress address : addresses) {
                try {
                    open = dial(address, timeout.dividedBy(addresses.length));
                    opened++;
                    return null;
                } catch (IOException e) {
                    why = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
                }
            }
        } catch (UnknownHostException e) {
            why = "unknown host";
        } catch (ExecutionException | TimeoutException e) {
            why = "the last connection is still closing";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            why = "interrupted";
        }
        return new Failed(ModbusReply.Cause.UNREACHABLE, "cannot connect to " + host + ":" + port + " (" + why + ")");
    }

    private SocketChannel dial(InetAddress address, Duration timeout) throws IOException {
        SocketChannel channel = SocketChannel.open();
        try {
            // Closing must discard unsent bytes, or the kernel could deliver an abandoned write after its release.
            channel.setOption(StandardSocketOptions.SO_LINGER, 0);
            channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
            channel.socket().connect(new InetSocketAddress(address, port), (int) Math.max(1, timeout.toMillis()));
            channel.configureBlocking(false);
            return channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    @Override
    public boolean checkOpen() {
        try {
            if (open != null && open.read(buffer.clear()) != 0) {
                close();
            }
        } catch (IOException e) {
            close();
        }
        return open != null;
    }

    @Override
    public ModbusReply exchange(int unitId, ModbusQuery query, Duration timeout) {
        if (open == null) {
            return notConnected();
        }
        TcpExchange exchange = new TcpExchange(open, buffer, ++transaction, unitId, query, timeout);
        ModbusReply reply = exchange.send();
        return closeIfFailed(reply == null ? await(exchange) : reply);
    }

    private static ModbusReply await(TcpExchange exchange) {
        try (Selector selector = Selector.open()) {
            exchange.channel().register(selector, SelectionKey.OP_READ);
            ModbusReply reply = exchange.receive();
            while (reply == null) {
                long left = TimeUnit.NANOSECONDS.toMillis(exchange.deadline() - System.nanoTime());
                // Never 0, which would wait for ever.
                selector.select(Math.max(1, left + 1));
                reply = exchange.receive();
            }
            return reply;
        } catch (IOException e) {
            return new Failed(ModbusReply.Cause.SILENT, "the reply could not be waited for: " + e.getMessage());
        }
    }

    @Override
    public void exchange(int unitId, ModbusQuery query, Duration timeout, Consumer<ModbusReply> then) {
        if (open == null) {
            then.accept(notConnected());
            return;
        }
        TcpExchange exchange = new TcpExchange(open, buffer, ++transaction, unitId, query, timeout);
        Failed unsent = exchange.send();
        if (unsent == null) {
            loop.await(exchange, reply -> then.accept(closeIfFailed(reply)));
        } else {
            then.accept(closeIfFailed(unsent));
        }
    }

    private Failed notConnected() {
        return new Failed(ModbusReply.Cause.UNREACHABLE, "not connected to " + host + ":" + port);
    }

    private ModbusReply closeIfFailed(ModbusReply reply) {
        if (reply instanceof Failed) {
            close();
        }
        return reply;
    }

    @Override
    public void close() {
        if (open == null) {
            return;
        }
        try {
            open.close();
        } catch (IOException e) {
            LOG.debugf(e, "Closing the connection to %s:%d failed", host, port);
        } finally {
            lastClosed = loop.deregisterClosed();
            open = null;
        }
    }
}
