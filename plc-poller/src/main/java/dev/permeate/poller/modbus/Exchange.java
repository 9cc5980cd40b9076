package dev.permeate.poller.modbus;

import com.ghgande.j2mod.modbus.Modbus;
import dev.permeate.poller.modbus.Answer.Cause;
import dev.permeate.poller.modbus.Answer.Failed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One request and its reply, on a socket that never blocks. There is one deadline for the whole reply, however slowly
 * its bytes trickle in.
 */
final class Exchange {
    /** Transaction id, protocol id and length: the bytes that the length field does not count. */
    private static final int PREFIX = 6;

    private static final int PROTOCOL = 2;
    private static final int LENGTH = 4;
    private static final int UNIT = 6;
    private static final int FUNCTION = 7;
    private static final int EXCEPTION_FRAME = 9;
    private static final int LONGEST_FRAME = 260;

    private final SocketChannel channel;
    private final short transaction;
    private final int unitId;
    private final Query query;
    private final Duration timeout;
    private final long deadline;

    /** One byte too large, to show a reply that goes on past its end. */
    private final ByteBuffer reply;

    Exchange(SocketChannel channel, short transaction, int unitId, Query query, Duration timeout) {
        this.channel = channel;
        this.transaction = transaction;
        this.unitId = unitId;
        this.query = query;
        this.timeout = timeout;
        this.deadline = System.nanoTime() + timeout.toNanos();
        this.reply = ByteBuffer.allocate(query.replyFrame() + 1);
    }

    SocketChannel channel() {
        return channel;
    }

    /** As a {@link System#nanoTime}. */
    long deadline() {
        return deadline;
    }

    /** Returns null once the whole request is with the kernel. No rest of it is ever kept to be sent later. */
    @Nullable
    Failed send() {
        byte[] data = query.request().getMessage();
        ByteBuffer frame = ByteBuffer.allocate(Query.PREAMBLE + data.length)
                .putShort(transaction)
                .putShort((short) 0)
                .putShort((short) (Query.PREAMBLE - PREFIX + data.length))
                .put((byte) unitId)
                .put((byte) query.request().getFunctionCode())
                .put(data)
                .flip();
        try {
            channel.write(frame);
        } catch (IOException e) {
            return broken();
        }
        return frame.hasRemaining() ? broken() : null;
    }

    /** Takes what has arrived, also after the deadline. Returns null while there is reason to wait for more. */
    @Nullable
    Answer receive() {
        // Asked before the read, so that a pause of this process is never mistaken for the unit's silence.
        boolean overdue = System.nanoTime() - deadline >= 0;
        try {
            if (channel.read(reply) < 0) {
                return broken();
            }
        } catch (IOException e) {
            return broken();
        }
        int received = reply.position();
        if (received >= PREFIX) {
            int declared = PREFIX + Short.toUnsignedInt(reply.getShort(LENGTH));
            if (declared < EXCEPTION_FRAME || declared > LONGEST_FRAME) {
                return garbled("is a broken frame");
            }
            if (received >= declared || !reply.hasRemaining()) {
                return judge(received == declared ? received : -1);
            }
        }
        return overdue ? new Failed(Cause.SILENT, "no reply within " + timeout.toMillis() + " ms") : null;
    }

    /** @param size of the reply, or -1 if its header gives another */
    private Answer judge(int size) {
        if (reply.getShort(0) != transaction || reply.getShort(PROTOCOL) != 0) {
            return garbled("has the wrong transaction or protocol id");
        }
        if (unsigned(UNIT) != unitId) {
            return garbled("is from unit " + unsigned(UNIT) + ", not " + unitId);
        }
        int function = query.request().getFunctionCode();
        if (unsigned(FUNCTION) == (function | Modbus.EXCEPTION_OFFSET) && size == EXCEPTION_FRAME) {
            return new Answer.Refused(unsigned(Query.PREAMBLE));
        }
        if (unsigned(FUNCTION) != function) {
            return garbled("has the wrong function code");
        }
        if (size != query.replyFrame()) {
            return garbled("has the wrong length");
        }
        int[] words = query.words(reply.slice(Query.PREAMBLE, size - Query.PREAMBLE));
        return words == null ? garbled("does not match the request") : new Answer.Done(words);
    }

    private int unsigned(int index) {
        return Byte.toUnsignedInt(reply.get(index));
    }

    private Failed broken() {
        return reply.position() == 0
                ? new Failed(Cause.DROPPED, "the connection closed before the reply")
                : garbled("is a broken frame");
    }

    private static Failed garbled(String how) {
        return new Failed(Cause.GARBLED, "the reply " + how);
    }
}
