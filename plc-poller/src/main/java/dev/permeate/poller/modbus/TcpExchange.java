package dev.permeate.poller.modbus;

import com.ghgande.j2mod.modbus.Modbus;
import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.poller.modbus.ModbusReply.Failed;
import dev.permeate.poller.plan.FailureCause;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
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

    private static final int MOST_PADDING = 8;

    /** One byte more than a padded frame, so that a reply that goes on past its end shows. */
    static final int BUFFER_BYTES = LONGEST_FRAME + MOST_PADDING + 1;

    private final SocketChannel channel;
    private final short transaction;
    private final Recipient unit;
    private final ModbusQuery query;
    private final Duration timeout;
    private final long deadline;
    private final ByteBuffer buffer;

    /** @param buffer the connection's own, which holds first the request and then the reply */
    TcpExchange(
            SocketChannel channel,
            ByteBuffer buffer,
            short transaction,
            Recipient unit,
            ModbusQuery query,
            Duration timeout) {
        this.channel = channel;
        this.transaction = transaction;
        this.unit = unit;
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
                .put((byte) unit.unitId())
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
        buffer.clear().limit(DATA + query.replyBytes() + MOST_PADDING + 1);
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
            if (declared < EXCEPTION_FRAME || declared > LONGEST_FRAME + MOST_PADDING) {
                return garbled("is a broken frame");
            }
            if (received >= declared || !buffer.hasRemaining()) {
                return parse(declared, received);
            }
        }
        return overdue ? new Failed(FailureCause.SILENT, "no reply within " + timeout.toMillis() + " ms") : null;
    }

    private ModbusReply parse(int declared, int received) {
        short id = buffer.getShort(0);
        if ((id != transaction && id != 0) || buffer.getShort(PROTOCOL) != 0) {
            return garbled("has the wrong transaction or protocol id");
        }
        boolean refusal = unsigned(FUNCTION) == (query.function() | Modbus.EXCEPTION_OFFSET);
        if (!refusal && unsigned(FUNCTION) != query.function()) {
            return garbled("has the wrong function code");
        }
        int size = refusal ? EXCEPTION_FRAME : DATA + query.replyBytes();
        int[] words = refusal || received < size ? null : query.words(buffer.slice(DATA, query.replyBytes()));
        boolean exact = declared == size && received == size;
        if (!exact && (declared < size || !buffer.hasRemaining() || (!refusal && words == null))) {
            return garbled("has the wrong length");
        } else if (!refusal && words == null) {
            return garbled("does not match the request");
        }
        boolean faultless = exact && id == transaction && unsigned(UNIT) == unit.unitId();
        Failed notTolerated = faultless ? null : judgeQuirks(exact);
        if (notTolerated != null) {
            return notTolerated;
        }
        return words == null ? new ModbusReply.Refused(unsigned(DATA)) : new ModbusReply.Done(words);
    }

    /** For a reply that is right but for the parts that some devices always get wrong. Null if all of those are tolerated. */
    private @Nullable Failed judgeQuirks(boolean exact) {
        Map<ModbusQuirks.ReplyPart, String> wrong = new EnumMap<>(ModbusQuirks.ReplyPart.class);
        if (unsigned(UNIT) != unit.unitId()) {
            wrong.put(ModbusQuirks.ReplyPart.UNIT_ID, "is from unit " + unsigned(UNIT) + ", not " + unit.unitId());
        }
        if (buffer.getShort(0) != transaction) {
            wrong.put(ModbusQuirks.ReplyPart.TRANSACTION_ID, "has the transaction id 0");
        }
        if (!exact) {
            wrong.put(ModbusQuirks.ReplyPart.LENGTH, "has the wrong length");
        }
        String cure = wrong.keySet().stream().map(ModbusQuirks.ReplyPart::text).collect(Collectors.joining(", "));
        wrong.keySet().removeIf(unit::mayGetWrong);
        return wrong.isEmpty()
                ? null
                : garbled(String.join(", and ", wrong.values()) + "; if the device always does so, set tolerate: ["
                        + cure + "]");
    }

    private int unsigned(int index) {
        return Byte.toUnsignedInt(buffer.get(index));
    }

    private Failed broken() {
        return buffer.position() == 0
                ? new Failed(FailureCause.DROPPED, "the connection closed before the reply")
                : garbled("is a broken frame");
    }

    private static Failed garbled(String how) {
        return new Failed(FailureCause.GARBLED, "the reply " + how);
    }
}
