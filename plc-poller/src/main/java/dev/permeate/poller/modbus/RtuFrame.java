package dev.permeate.poller.modbus;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.util.ModbusUtil;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Modbus RTU's frame: the unit id, the function, the data and a CRC. */
final class RtuFrame {
    static final int LONGEST = 256;
    private static final int HEAD = 2;
    private static final int CRC = 2;

    /** A whole reply that was found among some bytes, and ends just before {@code end}. */
    record Found(ModbusReply reply, int end) {}

    private RtuFrame() {}

    static byte[] request(int unitId, ModbusQuery query) {
        byte[] data = query.request().getMessage();
        byte[] frame = new byte[HEAD + data.length + CRC];
        frame[0] = (byte) unitId;
        frame[1] = (byte) query.request().getFunctionCode();
        System.arraycopy(data, 0, frame, HEAD, data.length);
        int[] crc = ModbusUtil.calculateCRC(frame, 0, HEAD + data.length);
        frame[frame.length - 2] = (byte) crc[0];
        frame[frame.length - 1] = (byte) crc[1];
        return frame;
    }

    static int replyLength(ModbusQuery query) {
        return HEAD + query.replyBytes() + CRC;
    }

    /** Null unless the bytes from {@code start} on begin with a whole reply to the query, from whichever unit. */
    static @Nullable Found replyAt(byte[] bytes, int start, ModbusQuery query) {
        int function = start + 1 < bytes.length ? Byte.toUnsignedInt(bytes[start + 1]) : -1;
        boolean refusal = function == (query.request().getFunctionCode() | Modbus.EXCEPTION_OFFSET);
        int dataBytes = refusal ? 1 : query.replyBytes();
        int end = start + HEAD + dataBytes + CRC;
        if ((!refusal && function != query.request().getFunctionCode()) || end > bytes.length) {
            return null;
        }
        int[] crc = ModbusUtil.calculateCRC(Arrays.copyOfRange(bytes, start, end), 0, HEAD + dataBytes);
        if (bytes[end - 2] != (byte) crc[0] || bytes[end - 1] != (byte) crc[1]) {
            return null;
        } else if (refusal) {
            return new Found(new ModbusReply.Refused(Byte.toUnsignedInt(bytes[start + HEAD])), end);
        }
        int[] words = query.words(ByteBuffer.wrap(bytes).slice(start + HEAD, dataBytes));
        return words == null ? null : new Found(new ModbusReply.Done(words), end);
    }
}
