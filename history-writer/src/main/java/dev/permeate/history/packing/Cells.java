package dev.permeate.history.packing;

import dev.permeate.contracts.message.Status;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * A row of values, packed without loss. A cell holds a Boolean, Long, BigInteger, Double or String, or the {@link
 * Status} that says why there is no value.
 *
 * <p>Format 1 is a code byte for each cell, then their payloads, then their texts. The high four bits of a code are the
 * kind, and the low four the length of the payload, a big-endian number. The {@code samples} view reads the same bytes.
 */
public final class Cells {
    public static final int FORMAT = 1;

    /** The payload is an index into {@link #STATUSES}. */
    static final int STATUS = 0;

    static final int BOOLEAN = 1;
    static final int NATURAL = 2;
    /** The payload is the number's complement. */
    static final int NEGATIVE = 3;

    static final int FLOAT = 4;
    static final int DOUBLE = 5;
    /** UTF-8. The payload is its distance from the row's end, followed by {@link #LENGTH_BITS} of length. */
    static final int TEXT = 6;
    /** A whole number beyond a long, kept as text. */
    static final int DIGITS = 7;
    /** This kind plus n is a zigzag-coded whole number, divided by ten to the n. */
    static final int DECIMAL = 8;

    static final int LENGTH_BITS = 24;
    static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};

    /** The order is part of the format. */
    static final List<Status> STATUSES = List.of(
            Status.BAD_NO_DATA,
            Status.BAD_COMMUNICATION_ERROR,
            Status.BAD_NOT_SUPPORTED,
            Status.BAD_OUT_OF_RANGE,
            Status.BAD_DEVICE_FAILURE,
            Status.BAD_WAITING_FOR_INITIAL_DATA,
            Status.UNCERTAIN_LAST_USABLE_VALUE,
            Status.BAD_SENSOR_FAILURE,
            Status.BAD,
            Status.BAD_NODE_ID_UNKNOWN,
            Status.BAD_NOT_READABLE,
            Status.BAD_USER_ACCESS_DENIED,
            Status.BAD_CONFIGURATION_ERROR,
            Status.BAD_NOT_CONNECTED,
            Status.BAD_NO_COMMUNICATION,
            Status.BAD_OUT_OF_SERVICE,
            Status.UNCERTAIN,
            Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE,
            Status.UNCERTAIN_SUBSTITUTE_VALUE,
            Status.UNCERTAIN_INITIAL_VALUE,
            Status.UNCERTAIN_SENSOR_NOT_ACCURATE,
            Status.UNCERTAIN_ENGINEERING_UNITS_EXCEEDED,
            Status.UNCERTAIN_SUB_NORMAL);

    private final byte[] bytes;
    private final int[] payloadStarts;

    public Cells(byte[] bytes, int count) {
        this.bytes = bytes;
        payloadStarts = new int[count];
        int start = count;
        for (int i = 0; i < count; i++) {
            payloadStarts[i] = start;
            start += bytes[i] & 15;
        }
    }

    /** @throws IllegalArgumentException if a cell would not read back as it is */
    public static byte[] pack(Object[] cells) {
        CellWriter writer = new CellWriter(cells.length);
        for (Object cell : cells) {
            writer.add(cell);
        }
        return writer.toBytes();
    }

    public Object get(int index) {
        int kind = (bytes[index] >> 4) & 15;
        long payload = 0;
        for (int at = payloadStarts[index], end = at + (bytes[index] & 15); at < end; at++) {
            payload = (payload << 8) | (bytes[at] & 255);
        }
        return switch (kind) {
            case STATUS -> STATUSES.get((int) payload);
            case BOOLEAN -> payload != 0;
            case NATURAL -> payload;
            case NEGATIVE -> ~payload;
            case FLOAT -> (double) Float.intBitsToFloat((int) payload);
            case DOUBLE -> Double.longBitsToDouble(payload);
            case TEXT -> text(payload);
            case DIGITS -> new BigInteger(text(payload));
            default -> ((payload >> 1) ^ -(payload & 1)) / POWERS_OF_TEN[kind - DECIMAL];
        };
    }

    private String text(long payload) {
        int start = bytes.length - (int) (payload >> LENGTH_BITS);
        return new String(bytes, start, (int) payload & ((1 << LENGTH_BITS) - 1), StandardCharsets.UTF_8);
    }
}
