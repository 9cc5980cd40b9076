package dev.permeate.poller.modbus;

import dev.permeate.bus.kafka.Worker;
import dev.permeate.poller.plan.FailureCause;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that makes every scan's requests and waits for all their replies at once. A thread for each unit would
 * spend most of its time being put to sleep and woken. Nothing that runs here may block.
 */
final class ScanLoop implements Executor, AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ScanLoop.class);
    private static final long LONGEST_SLEEP = Duration.ofSeconds(1).toNanos();

    /** Looking for overdue replies walks over every connection, so deadlines this close together share one walk. */
    private static final long DEADLINE_GRAIN = Duration.ofMillis(10).toNanos();

    private record Awaited(TcpExchange exchange, Consumer<ModbusReply> then) {}

    private final Selector selector;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Worker worker = new Worker("modbus-scans", this::run);

    private volatile @Nullable Thread thread;
    private long nextDeadline = System.nanoTime();

    ScanLoop() {
        try {
            selector = Selector.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        worker.start();
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        if (!Thread.currentThread().equals(thread)) {
            selector.wakeup();
        }
    }

    /** Only for the loop's own thread, on which {@code then} gets the reply to a request that has been sent. */
    void await(TcpExchange exchange, Consumer<ModbusReply> then) {
        if (exchange.deadline() - nextDeadline < 0) {
            nextDeadline = exchange.deadline();
        }
        try {
            exchange.channel().register(selector, SelectionKey.OP_READ, new Awaited(exchange, then));
        } catch (ClosedChannelException e) {
            then.accept(new ModbusReply.Failed(FailureCause.DROPPED, "the connection closed before the reply"));
        }
    }

    /** A closed channel's socket stays open until the selector has deregistered it. This completes when it has. */
    CompletableFuture<Void> deregisterClosed() {
        return CompletableFuture.runAsync(() -> select(0), this);
    }

    boolean alive() {
        return worker.alive();
    }

    private void run(BooleanSupplier running) {
        thread = Thread.currentThread();
        while (running.getAsBoolean() && selector.isOpen()) {
            select(tasks.isEmpty() ? Math.max(0, nextDeadline - System.nanoTime()) : 0);
            if (System.nanoTime() - nextDeadline >= 0) {
                endOverdue();
            }
            // Tasks that these add wait for the next round, so that none can keep the replies waiting.
            for (int due = tasks.size(); due > 0; due--) {
                runLogged(tasks.remove());
            }
        }
    }

    private void select(long nanos) {
        try {
            if (nanos == 0) {
                selector.selectNow(this::receive);
            } else {
                selector.select(this::receive, TimeUnit.NANOSECONDS.toMillis(nanos) + 1);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void receive(SelectionKey key) {
        if (key.attachment() instanceof Awaited awaited) {
            ModbusReply reply = awaited.exchange.receive();
            if (reply != null) {
                key.attach(null);
                runLogged(() -> awaited.then.accept(reply));
            }
        } else {
            ignore(key);
        }
    }

    /** Bytes that arrive between scans are left in the socket. The next request finds them, and reconnects. */
    private static void ignore(SelectionKey key) {
        try {
            key.interestOps(0);
        } catch (CancelledKeyException e) {
            LOG.trace("The connection has been closed meanwhile", e);
        }
    }

    private void endOverdue() {
        long now = System.nanoTime();
        nextDeadline = now + LONGEST_SLEEP;
        for (SelectionKey key : List.copyOf(selector.keys())) {
            if (key.attachment() instanceof Awaited awaited) {
                long left = awaited.exchange.deadline() - now;
                if (left <= 0) {
                    receive(key);
                } else {
                    nextDeadline = now + Math.min(nextDeadline - now, Math.max(left, DEADLINE_GRAIN));
                }
            }
        }
    }

    private static void runLogged(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.error("A scan's task failed", e);
        }
    }

    @Override
    public void close() {
        execute(() -> {
            try {
                selector.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        worker.close();
    }
}
