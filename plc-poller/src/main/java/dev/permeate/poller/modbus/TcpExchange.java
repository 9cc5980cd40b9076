package dev.permeate.poller.modbus;

import com.ghgande.j2mod.modbus.Modbus;
import dev.permeate.poller.modbus.ModbusReply.Failed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One request and its reply, on a socket that never blocks. There is one deadline for the whole reply, however slowly
 * its bytes trickle in.
 */
final class TcpExchange {
    /** Transaction id, protocol id and length: the bytes that the length field does not count. */
    private static final int PREFIX = 6;

    private static final int PROTOCOL = 2;
    private static final int LENGTH = 4;
    private static final int UNIT = 6;
    private static final int FUNCTION = 7;
    private static final int DATA = 8;
    private static final int EXCEPTION_FRAME = 9;
    private static final int LONGEST_FRAME = 260;

    /** One byte more than a frame, so that a reply that goes on past its end shows. */
    static final int BUFFER_BYTES = LONGEST_FRAME + 1;

    private final SocketChannel channel;
    private final short transaction;
    private final int unitId;
    private final ModbusQuery query;
    private final Duration timeout;
    private final long deadline;
    private final ByteBuffer buffer;

    /** @param buffer the connection's own, which holds first the request and then the reply */
    TcpExchange(
            SocketChannel channel,
            ByteBuffer buffer,
            short transaction,
            int unitId,
            ModbusQuery query,
            Duration timeout) {
        this.channel = channel;
        this.transaction = transaction;
        this.unitId = unitId;
        this.query = query;
        this.timeout = timeout;
        this.deadline = System.nanoTime() + timeout.toNanos();
        this.buffer = buffer;
    }

    SocketChannel channel() {
        return channel;
    }

    /** As a {@link System#nanoTime}. */
    long deadline() {
        return deadline;
    }

    /** Returns null once the whole request is with the kernel. If the kernel takes only part, the rest is never sent. */
    @Nullable
    Failed send() {
        byte[] data = query.request().getMessage();
        buffer.clear()
                .putShort(transaction)
                .putShort((short) 0)
                .putShort((short) (DATA - PREFIX + data.length))
                .put((byte) unitId)
                .put((byte) query.request().getFunctionCode())
                .put(data)
                .flip();
        boolean whole;
        try {
            channel.write(buffer);
            whole = !buffer.hasRemaining();
        } catch (IOException e) {
            whole = false;
        }
        buffer.clear().limit(DATA + query.replyBytes() + 1);
        return whole ? null : broken();
    }

    /** Takes what has arrived, also after the deadline. Returns null while there is reason to wait for more. */
    @Nullable
    ModbusReply receive() {
        // Asked before the read, so that a pause of this process is never mistaken for the unit's silence.
        boolean overdue = System.nanoTime() - deadline >= 0;
        try {
            if (channel.read(buffer) < 0) {
                return broken();
            }
        } catch (IOException e) {
            return broken();
        }
        int received = buffer.position();
        if (received >= PREFIX) {
            int declared = PREFIX + Short.toUnsignedInt(buffer.getShort(LENGTH));
            if (declared < EXCEPTION_FRAME || declared > LONGEST_FRAME) {
                return garbled("is a broken frame");
            }
            if (received >= declared || !buffer.hasRemaining()) {
                return parse(received == declared ? received : -1);
            }
        }
        return overdue ? new Failed(ModbusReply.Cause.SILENT, "no reply within " + timeout.toMillis() + " ms") : null;
    }

    /** @param size of the reply, or -1 if its header gives another */
    private ModbusReply parse(int size) {
        if (buffer.getShort(0) != transaction || buffer.getShort(PROTOCOL) != 0) {
            return garbled("has the wrong transaction or protocol id");
        }
        if (unsigned(UNIT) != unitId) {
            return garbled("is from unit " + unsigned(UNIT) + ", not " + unitId);
        }
        int function = query.request().getFunctionCode();
        if (unsigned(FUNCTION) == (function | Modbus.EXCEPTION_OFFSET) && size == EXCEPTION_FRAME) {
            return new ModbusReply.Refused(unsigned(DATA));
        }
        if (unsigned(FUNCTION) != function) {
            return garbled("has the wrong function code");
        }
        if (size != DATA + query.replyBytes()) {
            return garbled("has the wrong length");
        }
        int[] words = query.words(buffer.slice(DATA, size - DATA));
        return words == null ? garbled("does not match the request") : new ModbusReply.Done(words);
    }

    private int unsigned(int index) {
        return Byte.toUnsignedInt(buffer.get(index));
    }

    private Failed broken() {
        return buffer.position() == 0
                ? new Failed(ModbusReply.Cause.DROPPED, "the connection closed before the reply")
                : garbled("is a broken frame");
    }

    private static Failed garbled(String how) {
        return new Failed(ModbusReply.Cause.GARBLED, "the reply " + how);
    }
}
