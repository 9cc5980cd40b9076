package dev.permeate.simulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads and writes the part of a Modbus message that starts at the function code. */
final class Pdu {
    private static final int MAX_READ_BITS = 2000;
    private static final int MAX_READ_REGISTERS = 125;
    private static final int MAX_WRITE_BITS = 1968;
    private static final int MAX_WRITE_REGISTERS = 123;
    private static final int COIL_ON = 0xFF00;
    /** Function, address, and a count or value. */
    private static final int FIXED_PART = 5;

    private Pdu() {}

    static Request parse(byte[] pdu) throws ModbusException {
        Request request = switch (pdu[0]) {
            case 1 -> read(pdu, Area.COIL);
            case 2 -> read(pdu, Area.DISCRETE);
            case 3 -> read(pdu, Area.HOLDING);
            case 4 -> read(pdu, Area.INPUT);
            case 5 -> writeOne(pdu, Area.COIL);
            case 6 -> writeOne(pdu, Area.HOLDING);
            case 15 -> writeMany(pdu, Area.COIL);
            case 16 -> writeMany(pdu, Area.HOLDING);
            default -> throw new ModbusException(ModbusException.ILLEGAL_FUNCTION);
        };
        if (request.address() + request.count() > Area.SIZE) {
            throw new ModbusException(ModbusException.ILLEGAL_ADDRESS);
        }
        return request;
    }

    static byte[] readReply(Request request, int[] values) {
        int size = byteCount(request.area(), values.length);
        byte[] reply = new byte[2 + size];
        reply[0] = (byte) request.function();
        reply[1] = (byte) size;
        for (int i = 0; i < values.length; i++) {
            if (request.area().holdsBits()) {
                reply[2 + i / 8] |= (byte) (values[i] << (i % 8));
            } else {
                reply[2 + 2 * i] = (byte) (values[i] >> 8);
                reply[3 + 2 * i] = (byte) values[i];
            }
        }
        return reply;
    }

    static byte[] writeReply(byte[] request) {
        return Arrays.copyOf(request, FIXED_PART);
    }

    static byte[] exceptionReply(byte[] request, int code) {
        return new byte[] {(byte) (request[0] | 0x80), (byte) code};
    }

    /** A reply that is consistent in itself but one register (or one byte of bits) longer than was asked for. */
    static byte[] lengthened(Request request, byte[] reply) {
        int extra = byteCount(request.area(), 1);
        byte[] longer = Arrays.copyOf(reply, reply.length + extra);
        if (!request.isWrite()) {
            longer[1] += (byte) extra;
        }
        return longer;
    }

    /** The same reply under the code of a function whose replies have the same shape. */
    static byte[] underOtherFunction(byte[] reply) {
        byte[] other = reply.clone();
        other[0] += (byte) (reply[0] % 2 == 0 ? -1 : 1);
        return other;
    }

    private static Request read(byte[] pdu, Area area) throws ModbusException {
        require(pdu.length == FIXED_PART);
        int count = word(pdu, 3);
        require(count >= 1 && count <= (area.holdsBits() ? MAX_READ_BITS : MAX_READ_REGISTERS));
        return new Request(pdu[0], area, word(pdu, 1), count, List.of());
    }

    private static Request writeOne(byte[] pdu, Area area) throws ModbusException {
        require(pdu.length == FIXED_PART);
        int value = word(pdu, 3);
        if (area.holdsBits()) {
            require(value == 0 || value == COIL_ON);
            value = value == COIL_ON ? 1 : 0;
        }
        return new Request(pdu[0], area, word(pdu, 1), 1, List.of(value));
    }

    private static Request writeMany(byte[] pdu, Area area) throws ModbusException {
        int data = FIXED_PART + 1;
        require(pdu.length > data);
        int count = word(pdu, 3);
        require(count >= 1 && count <= (area.holdsBits() ? MAX_WRITE_BITS : MAX_WRITE_REGISTERS));
        int size = byteCount(area, count);
        require((pdu[FIXED_PART] & 0xFF) == size && pdu.length == data + size);
        List<Integer> values = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            values.add(area.holdsBits() ? (pdu[data + i / 8] >> (i % 8)) & 1 : word(pdu, data + 2 * i));
        }
        return new Request(pdu[0], area, word(pdu, 1), count, values);
    }

    private static int byteCount(Area area, int count) {
        return area.holdsBits() ? (count + 7) / 8 : 2 * count;
    }

    private static int word(byte[] bytes, int offset) {
        return ((bytes[offset] & 0xFF) << 8) | (bytes[offset + 1] & 0xFF);
    }

    private static void require(boolean wellFormed) throws ModbusException {
        if (!wellFormed) {
            throw new ModbusException(ModbusException.ILLEGAL_VALUE);
        }
    }
}
