package dev.permeate.poller.spool;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a spool file. Numbers are big-endian.
 *
 * <pre>
 * file   = "PMSP", version (4), record...
 * record = length of body (4), CRC-32C of body (4), body
 * body   = kind (1: 0 snapshot, 1 event), time in ms since 1970 (8), length of unit (2), unit in UTF-8, JSON
 * </pre>
 */
final class SpoolFormat {
    static final int HEADER_BYTES = 8;

    private static final int MAGIC = 0x504D5350;
    private static final int VERSION = 1;
    private static final int FRAME_BYTES = 8;
    private static final int FIXED_BODY_BYTES = 11;
    private static final List<OutgoingRecord.Kind> KINDS =
            List.of(OutgoingRecord.Kind.SNAPSHOT, OutgoingRecord.Kind.EVENT);

    /** @param damaged how many stretches of the file were no whole record */
    record Contents(List<OutgoingRecord> records, int damaged) {}

    private SpoolFormat() {}

    static ByteBuffer header() {
        return ByteBuffer.allocate(HEADER_BYTES).putInt(MAGIC).putInt(VERSION).flip();
    }

    /** Whether the file begins like a spool of some other version, which is not ours to read or delete. */
    static boolean isForeign(byte[] start) {
        ByteBuffer header = ByteBuffer.wrap(start);
        return start.length >= HEADER_BYTES && header.getInt() == MAGIC && header.getInt() != VERSION;
    }

    static ByteBuffer encode(OutgoingRecord record) {
        byte[] unit = record.unit().getBytes(StandardCharsets.UTF_8);
        int length = FIXED_BODY_BYTES + unit.length + record.size();
        ByteBuffer framed = ByteBuffer.allocate(FRAME_BYTES + length)
                .putInt(length)
                .putInt(0)
                .put((byte) KINDS.indexOf(record.kind()))
                .putLong(record.millis())
                .putShort((short) unit.length)
                .put(unit)
                .put(record.json());
        return framed.putInt(Integer.BYTES, checksum(framed.array(), FRAME_BYTES, length))
                .flip();
    }

    /** Gives every whole record. After damage it looks, byte by byte, for the next one. */
    static Contents decode(byte[] file) {
        ByteBuffer bytes = ByteBuffer.wrap(file);
        List<OutgoingRecord> records = new ArrayList<>();
        int damaged = 0;
        boolean inDamage = false;
        int at = HEADER_BYTES;
        while (at < file.length) {
            OutgoingRecord record = recordAt(bytes, at);
            if (record != null) {
                records.add(record);
            } else if (!inDamage) {
                damaged++;
            }
            inDamage = record == null;
            at += inDamage ? 1 : FRAME_BYTES + bytes.getInt(at);
        }
        return new Contents(records, damaged);
    }

    @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps the whole file.
    private static @Nullable OutgoingRecord recordAt(ByteBuffer bytes, int at) {
        int body = at + FRAME_BYTES;
        if (body + FIXED_BODY_BYTES > bytes.limit()) {
            return null;
        }
        int length = bytes.position(at).getInt();
        int checksum = bytes.getInt();
        int kind = Byte.toUnsignedInt(bytes.get());
        long millis = bytes.getLong();
        int unitLength = Short.toUnsignedInt(bytes.getShort());
        if (length < FIXED_BODY_BYTES + unitLength
                || length > bytes.limit() - body
                || kind >= KINDS.size()
                || checksum != checksum(bytes.array(), body, length)) {
            return null;
        }
        String unit = new String(bytes.array(), bytes.position(), unitLength, StandardCharsets.UTF_8);
        byte[] json = Arrays.copyOfRange(bytes.array(), bytes.position() + unitLength, body + length);
        return new OutgoingRecord(KINDS.get(kind), unit, millis, json);
    }

    private static int checksum(byte[] bytes, int from, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }
}
