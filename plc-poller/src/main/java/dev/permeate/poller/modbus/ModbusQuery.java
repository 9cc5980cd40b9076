package dev.permeate.poller.modbus;

import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ReadCoilsRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputDiscretesRequest;
import com.ghgande.j2mod.modbus.msg.ReadInputRegistersRequest;
import com.ghgande.j2mod.modbus.msg.ReadMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteCoilRequest;
import com.ghgande.j2mod.modbus.msg.WriteMultipleRegistersRequest;
import com.ghgande.j2mod.modbus.msg.WriteSingleRegisterRequest;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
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

    static ModbusQuery read(Table table, int address, int count) {
        ModbusRequest request = switch (table) {
            case COIL -> new ReadCoilsRequest(address, count);
            case DISCRETE -> new ReadInputDiscretesRequest(address, count);
            case INPUT -> new ReadInputRegistersRequest(address, count);
            case HOLDING -> new ReadMultipleRegistersRequest(address, count);
        };
        return new Read(request, table.holdsBits(), count);
    }

    static ModbusQuery write(Table table, int address, List<Integer> words) {
        if (table == Table.COIL) {
            return new Write(new WriteCoilRequest(address, words.get(0) != 0));
        }
        Register[] registers = words.stream().map(SimpleRegister::new).toArray(Register[]::new);
        return new Write(
                registers.length == 1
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

    /** Its reply repeats the address, and the value or the number of registers. */
    record Write(ModbusRequest request) implements ModbusQuery {
        private static final int ECHO = 4;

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
