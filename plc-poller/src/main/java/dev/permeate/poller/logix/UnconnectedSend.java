package dev.permeate.poller.logix;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.Arrays;
import org.apache.plc4x.java.eip.readwrite.CipService;
import org.apache.plc4x.java.spi.generation.SerializationException;
import org.apache.plc4x.java.spi.generation.WriteBuffer;

/**
 * The CIP service that carries a request across the backplane to a slot. PLC4X's own leaves out the byte of padding that
 * must follow a request of odd length, such as the write of a BOOL.
 */
final class UnconnectedSend extends CipService {
    static final int SERVICE = 0x52;

    /** The path's length in words, then class 6, instance 1. */
    private static final byte[] CONNECTION_MANAGER = {2, 0x20, 6, 0x24, 1};

    /** How long the module waits for the slot, in ticks of 2 to the power of this many milliseconds. */
    private static final int TICK_POWER = 8;

    private static final int MOST_TICKS = 255;
    private static final byte BACKPLANE = 1;

    private final byte[] body;

    UnconnectedSend(byte[] request, int slot, Duration timeout) {
        int padded = request.length + request.length % 2;
        body = ByteBuffer.allocate(CONNECTION_MANAGER.length + Integer.BYTES + padded + Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(CONNECTION_MANAGER)
                .put((byte) TICK_POWER)
                .put((byte) Math.max(1, Math.min(MOST_TICKS, timeout.toMillis() >> TICK_POWER)))
                .putShort((short) request.length)
                .put(Arrays.copyOf(request, padded))
                .put(new byte[] {1, 0, BACKPLANE, (byte) slot})
                .array();
    }

    @Override
    public Byte getService() {
        return SERVICE;
    }

    @Override
    public Boolean getResponse() {
        return false;
    }

    @Override
    public Boolean getConnected() {
        return false;
    }

    @Override
    protected void serializeCipServiceChild(WriteBuffer buffer) throws SerializationException {
        buffer.writeByteArray("body", body);
    }

    @Override
    public int getLengthInBits() {
        return super.getLengthInBits() + body.length * Byte.SIZE;
    }
}
