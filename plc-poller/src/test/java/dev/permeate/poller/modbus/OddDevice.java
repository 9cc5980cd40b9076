package dev.permeate.poller.modbus;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A Modbus TCP device with the faults of some from the field. Each register holds its own address until it is written. */
final class OddDevice implements AutoCloseable {
    volatile Duration deafAfterReply = Duration.ZERO;
    volatile Duration deafAfterConnecting = Duration.ZERO;

    /** As a serial gateway does, it serves nobody for this long after a request for a unit that is dead. */
    volatile Duration holdsBus = Duration.ZERO;

    volatile int deadUnit = -1;
    volatile int missingRegister = -1;
    volatile boolean hasSingleWrites = true;

    /** Changes each reply before it is sent. */
    volatile UnaryOperator<byte[]> spoil = UnaryOperator.identity();

    final Map<Integer, Integer> registers = new ConcurrentHashMap<>();
    final List<Integer> writeFunctions = new CopyOnWriteArrayList<>();
    final AtomicInteger ignored = new AtomicInteger();

    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private long lastReply = System.nanoTime() - Duration.ofHours(1).toNanos();

    OddDevice() throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket client = server.accept();
                threads.submit(() -> serve(client));
            }
        });
    }

    String keys() {
        return "host: 127.0.0.1, port: " + server.getLocalPort();
    }

    private Void serve(Socket client) throws IOException, InterruptedException {
        long connected = System.nanoTime();
        try (client) {
            while (true) {
                ByteBuffer header = ByteBuffer.wrap(client.getInputStream().readNBytes(7));
                ByteBuffer request = ByteBuffer.wrap(client.getInputStream().readNBytes(header.getChar(4) - 1));
                byte[] reply = answer(header.get(6), request, connected);
                if (reply == null) {
                    ignored.incrementAndGet();
                } else {
                    header.putChar(4, (char) (1 + reply.length));
                    client.getOutputStream()
                            .write(spoil.apply(ByteBuffer.allocate(7 + reply.length)
                                    .put(header.array())
                                    .put(reply)
                                    .array()));
                }
            }
        }
    }

    private synchronized byte[] answer(int unit, ByteBuffer request, long connected) throws InterruptedException {
        int function = request.get(0);
        int address = request.getChar(1);
        int count = request.getChar(3);
        if (unit == deadUnit) {
            Thread.sleep(holdsBus.toMillis());
            return null;
        } else if (System.nanoTime() - connected < deafAfterConnecting.toNanos()
                || System.nanoTime() - lastReply < deafAfterReply.toNanos()
                || (function == 3 && missingRegister >= address && missingRegister < address + count)) {
            return null;
        }
        lastReply = System.nanoTime();
        if (function == 3) {
            ByteBuffer reply = ByteBuffer.allocate(2 + 2 * count).put((byte) 3).put((byte) (2 * count));
            IntStream.range(address, address + count)
                    .forEach(at -> reply.putChar((char) (int) registers.getOrDefault(at, at)));
            return reply.array();
        } else if (function <= 6 && !hasSingleWrites) {
            return new byte[] {(byte) (function | 0x80), 1};
        }
        writeFunctions.add(function);
        registers.put(address, function == 16 ? request.getChar(6) : count);
        return Arrays.copyOf(request.array(), 5);
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}
