package dev.permeate.poller.modbus;

import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.Codec;
import dev.permeate.poller.driver.EncodedValue;
import dev.permeate.poller.driver.WriteTarget;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Words for some registers or a coil. It is stored in pulse notes, so its fields must keep their names.
 *
 * @param bit set if only that bit of the register is meant; the one word is then 0 or 1
 */
record RegisterValue(Table table, int address, @Nullable Integer bit, List<Integer> words) implements EncodedValue {
    private static final int MOST_REGISTERS = 123;
    private static final int LARGEST_WORD = 0xFFFF;

    static RegisterValue of(Tag tag, Object value) {
        if (!tag.table().writable()) {
            throw new IllegalArgumentException(tag.name() + " is read-only");
        }
        if (tag.size() > MOST_REGISTERS) {
            throw new IllegalArgumentException(
                    tag.name() + " is longer than the " + MOST_REGISTERS + " registers of one write");
        }
        List<Integer> words = Arrays.stream(Codec.encode(tag, value)).boxed().toList();
        return new RegisterValue(tag.table(), tag.address(), tag.table().holdsBits() ? null : tag.bit(), words);
    }

    static RegisterValue ofHoldingRegister(int address, int value) {
        if (address < 0 || address > LARGEST_WORD || value < 0 || value > LARGEST_WORD) {
            throw new IllegalArgumentException("a register's address and value must each be from 0 to " + LARGEST_WORD);
        }
        return new RegisterValue(Table.HOLDING, address, null, List.of(value));
    }

    ModbusQuery readQuery() {
        return ModbusQuery.read(table, address, words.size());
    }

    /** Whether the reply to {@link #readQuery} shows this value. */
    boolean matches(int[] read) {
        return bit == null
                ? words.equals(Arrays.stream(read).boxed().toList())
                : ((read[0] >> bit) & 1) == words.get(0);
    }

    @Override
    public boolean overlaps(EncodedValue value) {
        return value instanceof RegisterValue other
                && table == other.table
                && address < other.address + other.words.size()
                && other.address < address + words.size()
                && (bit == null || other.bit == null || bit.equals(other.bit));
    }

    @Override
    public WriteTarget target() {
        return new WriteTarget(table.text(), address);
    }
}
