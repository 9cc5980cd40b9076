package dev.permeate.poller.modbus;

import dev.permeate.poller.modbus.ModbusReply.Failed;
import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.wire.Dialer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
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
final class TcpTransport implements ModbusTransport.NonBlocking {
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

    @Override
    public @Nullable Failed connect(Duration timeout) {
        String why;
        try {
            // The old socket must be gone first, or a write abandoned on it could arrive after one sent on this.
            lastClosed.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
            open = Dialer.dial(host, port, timeout);
            open.configureBlocking(false);
            opened++;
            return null;
        } catch (IOException e) {
            close();
            return new Failed(FailureCause.UNREACHABLE, String.valueOf(e.getMessage()));
        } catch (ExecutionException | TimeoutException e) {
            why = "the last connection is still closing";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            why = "interrupted";
        }
        return new Failed(FailureCause.UNREACHABLE, Dialer.cannotConnect(host, port, why));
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
    public ModbusReply exchange(Recipient unit, ModbusQuery query, Duration timeout) {
        SocketChannel channel = channelFor(unit, query);
        if (channel == null) {
            return notConnected();
        }
        TcpExchange exchange = new TcpExchange(channel, buffer, ++transaction, unit, query, timeout);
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
            return new Failed(FailureCause.SILENT, "the reply could not be waited for: " + e.getMessage());
        }
    }

    @Override
    public void exchange(Recipient unit, ModbusQuery query, Duration timeout, Consumer<ModbusReply> then) {
        SocketChannel channel = channelFor(unit, query);
        if (channel == null) {
            then.accept(notConnected());
            return;
        }
        TcpExchange exchange = new TcpExchange(channel, buffer, ++transaction, unit, query, timeout);
        Failed unsent = exchange.send();
        if (unsent == null) {
            loop.await(exchange, reply -> then.accept(closeIfFailed(reply)));
        } else {
            then.accept(closeIfFailed(unsent));
        }
    }

    /**
     * Where replies are checked less, whatever came after the last one must be noticed before a read. For a write, that has
     * been done before its last check.
     */
    private @Nullable SocketChannel channelFor(Recipient unit, ModbusQuery query) {
        boolean lenient = !unit.quirks().tolerated().isEmpty() && !(query instanceof ModbusQuery.Write);
        return lenient && !checkOpen() ? null : open;
    }

    private Failed notConnected() {
        return new Failed(FailureCause.UNREACHABLE, "not connected to " + host + ":" + port);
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
