package dev.permeate.simulator;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** One client's socket: cuts what arrives into frames and sends replies in order. Used on the loop's thread only. */
final class ClientConnection implements EventLoop.Handler {
    /** Transaction id, protocol id and length: the bytes that the length field does not count. */
    static final int PREFIX = 6;

    private static final int MAX_LENGTH = 254;
    private static final int MAX_QUEUED_REPLIES = 1024;

    private record Reply(ByteBuffer bytes, long dueNanos, long nanosBetweenBytes) {}

    private final EventLoop loop;
    private final Port port;
    private final SocketChannel channel;
    private final SelectionKey key;
    private final long number;
    private final ByteBuffer received = ByteBuffer.allocate(2 * (PREFIX + MAX_LENGTH));
    private final Deque<Reply> replies = new ArrayDeque<>(2);
    private boolean pausing;

    ClientConnection(EventLoop loop, Port port, SocketChannel channel, long number) throws IOException {
        this.loop = loop;
        this.port = port;
        this.channel = channel;
        this.number = number;
        this.key = loop.register(channel, SelectionKey.OP_READ, this);
    }

    long number() {
        return number;
    }

    @Override
    public void ready() {
        if (key.isWritable()) {
            flush();
        }
        try {
            if (channel.read(received) < 0) {
                close();
            } else {
                serveWholeFrames();
            }
        } catch (IOException e) {
            close();
        }
    }

    void send(ByteBuffer bytes) {
        send(bytes, Duration.ZERO, Duration.ZERO);
    }

    void send(ByteBuffer bytes, Duration delay, Duration betweenBytes) {
        if (replies.size() >= MAX_QUEUED_REPLIES) {
            close();
            return;
        }
        replies.add(new Reply(bytes, System.nanoTime() + delay.toNanos(), betweenBytes.toNanos()));
        flush();
    }

    @Override
    public void close() {
        port.forget(this);
        replies.clear();
        EventLoop.closeQuietly(channel);
    }

    private void serveWholeFrames() {
        received.flip();
        while (channel.isOpen() && received.remaining() >= PREFIX) {
            int start = received.position();
            int length = Short.toUnsignedInt(received.getShort(start + 4));
            if (received.getShort(start + 2) != 0 || length < 2 || length > MAX_LENGTH) {
                // There is no telling where the next frame starts.
                close();
                return;
            }
            if (received.remaining() < PREFIX + length) {
                break;
            }
            int unitId = Byte.toUnsignedInt(received.position(start + PREFIX).get());
            byte[] pdu = new byte[length - 1];
            received.get(pdu);
            new RequestHandling(this, Short.toUnsignedInt(received.getShort(start)), unitId, pdu)
                    .serve(port.unit(unitId));
        }
        received.compact();
    }

    private void flush() {
        try {
            boolean socketFull = false;
            while (!pausing && !socketFull && !replies.isEmpty()) {
                socketFull = !sendSomeOf(replies.element());
            }
            if (key.isValid()) {
                key.interestOps(socketFull ? SelectionKey.OP_READ | SelectionKey.OP_WRITE : SelectionKey.OP_READ);
            }
        } catch (IOException e) {
            close();
        }
    }

    /** Returns false if the socket would take nothing. */
    private boolean sendSomeOf(Reply reply) throws IOException {
        long early = reply.dueNanos() - System.nanoTime();
        if (early > 0) {
            pause(early);
            return true;
        }
        ByteBuffer bytes = reply.bytes();
        int end = bytes.limit();
        boolean dribbling = reply.nanosBetweenBytes() > 0;
        int sent = channel.write(dribbling ? bytes.limit(bytes.position() + 1) : bytes);
        if (!bytes.limit(end).hasRemaining()) {
            replies.remove();
        } else if (dribbling && sent > 0) {
            pause(reply.nanosBetweenBytes());
        }
        return sent > 0;
    }

    private void pause(long nanos) {
        pausing = true;
        loop.after(nanos, () -> {
            pausing = false;
            flush();
        });
    }
}
