package dev.permeate.poller.modbus;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ReadCoilsRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputDiscretesRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteCoilRequest;
import com.ghgande.j2mod.modbus.msg.WriteMultipleCoilsRequest;
import com.ghgande.j2mod.modbus.msg.WriteMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterRequest;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.contracts.profile.Table;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Modbus request, and the shape that its reply must have. It knows nothing of how a transport frames them. */
sealed interface ModbusQuery {
    ModbusRequest request();

    /** How many bytes the reply has after its function code. */
    int replyBytes();

    /** The words in those bytes; null if they do not answer this request. */
    int @Nullable [] words(ByteBuffer data);

    default int function() {
        return request().getFunctionCode();
    }

    default int address() {
        return ByteBuffer.wrap(request().getMessage()).getChar();
    }

    /** Whether a reply with data could answer either of the two. */
    default boolean hasSameReplyAs(ModbusQuery other) {
        return function() == other.function() && replyBytes() == other.replyBytes();
    }

    static ModbusQuery read(Table table, int address, int count) {
        ModbusRequest request = switch (table) {
            case COIL -> new ReadCoilsRequest(address, count);
            case DISCRETE -> new ReadInputDiscretesRequest(address, count);
            case INPUT -> new ReadInputRegistersRequest(address, count);
            case HOLDING -> new ReadMultipleRegistersRequest(address, count);
        };
        return new Read(request, table.holdsBits(), count);
    }

    static Write write(Table table, int address, List<Integer> words, ModbusQuirks quirks) {
        if (table == Table.COIL && quirks.onlyFunction15()) {
            WriteMultipleCoilsRequest coils = new WriteMultipleCoilsRequest(address, 1);
            coils.setCoilStatus(0, words.get(0) != 0);
            return new Write(coils);
        } else if (table == Table.COIL) {
            return new Write(new WriteCoilRequest(address, words.get(0) != 0));
        }
        Register[] registers = words.stream().map(SimpleRegister::new).toArray(Register[]::new);
        return new Write(
                registers.length == 1 && !quirks.onlyFunction16()
                        ? new WriteSingleRegisterRequest(address, registers[0])
                        : new WriteMultipleRegistersRequest(address, registers));
    }

    record Read(ModbusRequest request, boolean bits, int count) implements ModbusQuery {
        @Override
        public int replyBytes() {
            return 1 + bytes();
        }

        private int bytes() {
            return bits ? (count + 7) / 8 : 2 * count;
        }

        @Override
        public int @Nullable [] words(ByteBuffer data) {
            if (Byte.toUnsignedInt(data.get(0)) != bytes()) {
                return null;
            }
            int[] words = new int[count];
            for (int i = 0; i < count; i++) {
                words[i] = bits ? (data.get(1 + i / 8) >> (i % 8)) & 1 : Short.toUnsignedInt(data.getShort(1 + 2 * i));
            }
            return words;
        }
    }

    /** A read that is made only to learn that the unit has no older reply still to give. */
    record Marker(ModbusQuery read) implements ModbusQuery {
        @Override
        public ModbusRequest request() {
            return read.request();
        }

        @Override
        public int replyBytes() {
            return read.replyBytes();
        }

        @Override
        public int @Nullable [] words(ByteBuffer data) {
            return read.words(data);
        }
    }

    /** Its reply repeats the address, and the value or the number of registers. */
    record Write(ModbusRequest request) implements ModbusQuery {
        private static final int ECHO = 4;

        @Override
        public boolean hasSameReplyAs(ModbusQuery other) {
            return function() == other.function()
                    && words(ByteBuffer.wrap(other.request().getMessage(), 0, ECHO)) != null;
        }

        /** The cure for a device that lacks this function; null if there is none. */
        @Nullable
        String otherFunction() {
            return switch (function()) {
                case Modbus.WRITE_SINGLE_REGISTER -> "if the device has only function 16, set write_function: 16";
                case Modbus.WRITE_COIL -> "if the device has only function 15, set write_function: 15";
                default -> null;
            };
        }

        @Override
        public int replyBytes() {
            return ECHO;
        }

        @Override
        public int @Nullable [] words(ByteBuffer data) {
            return data.equals(ByteBuffer.wrap(request.getMessage(), 0, ECHO)) ? new int[0] : null;
        }
    }
}
