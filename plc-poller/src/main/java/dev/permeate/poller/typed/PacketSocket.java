package dev.permeate.poller.typed;

import dev.permeate.poller.plan.FailureCause;
import dev.permeate.poller.wire.SocketStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.ToIntFunction;
import org.apache.plc4x.java.spi.generation.ByteOrder;
import org.apache.plc4x.java.spi.generation.Message;
import org.apache.plc4x.java.spi.generation.SerializationException;
import org.apache.plc4x.java.spi.generation.WriteBufferByteBased;

/**
 * Sends a PLC4X message, and waits for the packet that answers it.
 *
 * <p>Of PLC4X, the drivers use only the classes that build requests. Its connections queue a write on threads of their own,
 * where no last check can reach it, reconnect by themselves, and fail to read the reply to an unknown tag.
 */
public final class PacketSocket {
    private static final int LONGEST_PACKET = 4096;

    private final SocketStream socket;
    private final int headerBytes;
    private final ToIntFunction<ByteBuffer> packetBytes;
    private final java.nio.ByteOrder order;

    /** @param packetBytes gives a packet's whole length from its header */
    public PacketSocket(
            String host, int port, java.nio.ByteOrder order, int headerBytes, ToIntFunction<ByteBuffer> packetBytes) {
        this.socket = new SocketStream(host, port);
        this.order = order;
        this.headerBytes = headerBytes;
        this.packetBytes = packetBytes;
    }

    public void open(Duration timeout) throws RequestFailure {
        try {
            socket.open(timeout);
        } catch (IOException e) {
            throw RequestFailure.of(FailureCause.UNREACHABLE, String.valueOf(e.getMessage()));
        }
    }

    public boolean checkOpen() {
        return socket.checkOpen();
    }

    public void close() {
        socket.close();
    }

    /** The bytes of a message. */
    public byte[] serialize(Message message) {
        WriteBufferByteBased bytes = new WriteBufferByteBased(
                message.getLengthInBytes(),
                order == java.nio.ByteOrder.BIG_ENDIAN ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        try {
            message.serialize(bytes);
            return bytes.getBytes();
        } catch (SerializationException e) {
            throw new IllegalStateException("A request could not be built", e);
        }
    }

    /** There is one deadline for the whole reply, however slowly its bytes trickle in. */
    public ByteBuffer exchange(byte[] request, Duration timeout) throws RequestFailure {
        long deadline = System.nanoTime() + timeout.toNanos();
        ByteBuffer reply = ByteBuffer.allocate(LONGEST_PACKET).order(order).limit(headerBytes);
        try {
            socket.write(request);
            fill(reply, deadline, timeout);
            int length = packetBytes.applyAsInt(reply);
            if (length < headerBytes || length > LONGEST_PACKET) {
                throw RequestFailure.garbled("is a broken frame");
            }
            fill(reply.limit(length), deadline, timeout);
            return reply.flip();
        } catch (IOException e) {
            throw reply.position() == 0 ? RequestFailure.dropped() : RequestFailure.garbled("is a broken frame");
        }
    }

    private void fill(ByteBuffer reply, long deadline, Duration timeout) throws IOException, RequestFailure {
        while (reply.hasRemaining()) {
            // Asked before the read, so that a pause of this process is never mistaken for the PLC's silence.
            long left = deadline - System.nanoTime();
            socket.read(reply, Duration.ofNanos(Math.max(0, left)));
            if (left <= 0 && reply.hasRemaining()) {
                throw RequestFailure.silent(timeout);
            }
        }
    }
}
