package dev.permeate.poller.logix;

import dev.permeate.contracts.address.LogixAddress;
import dev.permeate.contracts.message.Status;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.register.RawValues;
import dev.permeate.poller.typed.ItemReply;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.apache.plc4x.java.eip.readwrite.CIPDataTypeCode;
import org.jspecify.annotations.Nullable;

/** Names and values as CIP carries them. */
final class CipValues {
    private static final int SYMBOL = 0x91;
    private static final int ELEMENT = 0x28;
    private static final int SHORT_STRING = 0xDA;
    private static final int STRUCTURE = 0x02A0;

    /** What Logix calls its own STRING structure: a DINT for the length, then the characters. */
    private static final int LOGIX_STRING = 0x0FCE;

    private static final Map<TagType, CIPDataTypeCode> CODES = Map.ofEntries(
            Map.entry(TagType.BOOL, CIPDataTypeCode.BOOL),
            Map.entry(TagType.INT8, CIPDataTypeCode.SINT),
            Map.entry(TagType.INT16, CIPDataTypeCode.INT),
            Map.entry(TagType.INT32, CIPDataTypeCode.DINT),
            Map.entry(TagType.INT64, CIPDataTypeCode.LINT),
            Map.entry(TagType.UINT8, CIPDataTypeCode.USINT),
            Map.entry(TagType.UINT16, CIPDataTypeCode.UINT),
            Map.entry(TagType.UINT32, CIPDataTypeCode.UDINT),
            Map.entry(TagType.UINT64, CIPDataTypeCode.ULINT),
            Map.entry(TagType.FLOAT32, CIPDataTypeCode.REAL),
            Map.entry(TagType.FLOAT64, CIPDataTypeCode.LREAL));

    private CipValues() {}

    /** PLC4X's own splits {@code Program:Main} at the colon, and knows no index above 255. */
    static byte[] path(LogixAddress address) {
        ByteArrayOutputStream path = new ByteArrayOutputStream();
        for (LogixAddress.Member member : address.members()) {
            byte[] name = member.name().getBytes(StandardCharsets.US_ASCII);
            path.write(SYMBOL);
            path.write(name.length);
            path.writeBytes(Arrays.copyOf(name, name.length + name.length % 2));
            for (int index : member.indexes()) {
                int width = index <= 0xFF ? 0 : index <= 0xFFFF ? 1 : 2;
                path.write(ELEMENT + width);
                path.writeBytes(width == 0 ? new byte[0] : new byte[1]);
                path.writeBytes(littleEndian(index, 1 << width));
            }
        }
        return path.toByteArray();
    }

    static CIPDataTypeCode code(TagType type) {
        return Objects.requireNonNull(CODES.get(type), type.text());
    }

    static byte[] encode(TagType type, Object raw) {
        return littleEndian(
                raw instanceof Number number ? RawValues.bitsOf(type, number) : raw.equals(true) ? 0xFF : 0,
                type.bytes());
    }

    /**
     * @param data the code of the value's type, then the value
     * @param bit of an integer; null for the whole value
     * @throws BufferUnderflowException if it is cut short
     */
    static ItemReply decode(ByteBuffer data, @Nullable Integer bit) {
        int code = data.getChar();
        if (code == STRUCTURE && data.getChar() == LOGIX_STRING) {
            return text(data, data.getInt());
        } else if (code == SHORT_STRING || code == CIPDataTypeCode.STRING.getValue()) {
            return text(data, code == SHORT_STRING ? Byte.toUnsignedInt(data.get()) : data.getChar());
        }
        TagType type = CODES.keySet().stream()
                .filter(each -> code(each).getValue() == code)
                .findFirst()
                .orElse(null);
        if (type == null) {
            return new ItemReply.Missing(
                    Status.BAD_NOT_SUPPORTED,
                    code == STRUCTURE
                            ? "it is a structure; name one of its members"
                            : "its CIP type, %02X, is not supported; an array of BOOL has such a type".formatted(code));
        }
        long bits = 0;
        for (int i = 0; i < type.bytes(); i++) {
            bits |= Byte.toUnsignedLong(data.get()) << (i * Byte.SIZE);
        }
        String name = code(type).name();
        if (bit == null) {
            return type == TagType.BOOL ? new ItemReply.Held(bits != 0, name) : ItemReply.ofBits(type, bits, name);
        }
        return type == TagType.BOOL
                        || type == TagType.FLOAT32
                        || type == TagType.FLOAT64
                        || bit >= type.bytes() * Byte.SIZE
                ? new ItemReply.Missing(Status.BAD_OUT_OF_RANGE, "a " + name + " has no bit " + bit)
                : new ItemReply.Held(((bits >> bit) & 1) == 1, "bit of " + name);
    }

    private static ItemReply text(ByteBuffer data, int length) {
        return length < 0 || length > data.remaining()
                ? new ItemReply.Missing(Status.BAD_OUT_OF_RANGE, "the STRING's length is out of range")
                : new ItemReply.Held(
                        StandardCharsets.ISO_8859_1
                                .decode(data.slice(data.position(), length))
                                .toString(),
                        "STRING");
    }

    private static byte[] littleEndian(long value, int bytes) {
        return Arrays.copyOf(
                ByteBuffer.allocate(Long.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(value)
                        .array(),
                bytes);
    }
}
