package dev.permeate.contracts.load;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.address.PlcAddress;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import dev.permeate.contracts.register.ReadPlan;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a tag lies and how it is laid out: the part of it that a dialect can supply.
 *
 * @param length in characters, for a string; otherwise 0
 * @param typedAt its address in a PLC that does not speak Modbus
 */
record TagLayout(
        Table table,
        int address,
        TagType type,
        WordOrder order,
        @Nullable Integer bit,
        int length,
        @Nullable String typedAt) {
    static final int LAST_ADDRESS = 0xFFFF;

    private static final int MAX_LENGTH = 2 * ReadPlan.MAX_REGISTERS;

    static TagLayout typed(String at, TagType type, int length) {
        return new TagLayout(Table.HOLDING, 0, type, WordOrder.ABCD, null, length, at);
    }

    static Optional<TagLayout> read(YamlMapping entry, @Nullable Dialect dialect) {
        if (dialect != null && dialect.scheme() != AddressScheme.MODBUS) {
            return TypedTagLayout.read(entry, dialect.scheme());
        }
        Optional<PlcAddress> place = entry.has("at") ? inDialect(entry, dialect) : onTheWire(entry);
        Optional<TagType> givenType = entry.get("type").choice(TagType.class);
        Optional<WordOrder> givenOrder = entry.get("order").choice(WordOrder.class);
        Optional<Integer> givenBit = entry.get("bit").integer(0, Short.SIZE - 1);
        Optional<Integer> givenLength = entry.get("length").integer(1, MAX_LENGTH);
        if (place.isEmpty() || (entry.has("type") && givenType.isEmpty())) {
            return Optional.empty();
        }
        PlcAddress at = place.get();
        TagType type = givenType.orElse(entry.has("bit") ? TagType.BOOL : at.type());
        WordOrder order =
                givenOrder.orElse(dialect != null && entry.has("at") ? dialect.order(at, type) : WordOrder.ABCD);
        int length = type == TagType.STRING ? givenLength.orElse(1) : 0;
        TagLayout layout =
                new TagLayout(at.table(), at.address(), type, order, givenBit.orElse(at.bit()), length, null);
        if (type == TagType.INT8 || type == TagType.UINT8) {
            entry.get("type")
                    .fault(
                            "Modbus has no single bytes; read the register as uint16, and take it apart in a derived tag");
        }
        layout.checkBits(entry, at);
        layout.checkText(entry, at);
        return Optional.of(layout);
    }

    private static Optional<PlcAddress> inDialect(YamlMapping entry, @Nullable Dialect dialect) {
        entry.forbid("give either 'at', or 'table' and 'address'", "table", "address");
        if (dialect == null) {
            return entry.get("at")
                    .refuse("it needs the profile's 'dialect': modicon, directlogic, click, opcua, s7 or logix");
        }
        return entry.get("at").parsed(dialect::locate);
    }

    private static Optional<PlcAddress> onTheWire(YamlMapping entry) {
        Optional<Table> table = entry.require("table").choice(Table.class);
        Optional<Integer> address = entry.require("address").integer(0, LAST_ADDRESS);
        return table.flatMap(in -> address.map(at -> PlcAddress.of(in, at)));
    }

    private void checkBits(YamlMapping entry, PlcAddress at) {
        if (table.holdsBits()) {
            entry.forbid("the " + table.text() + " table holds single bits, not registers", "bit");
        } else if (type != TagType.BOOL) {
            entry.forbid("only a bool has a bit", "bit");
        } else if (at.bit() != null) {
            entry.forbid("'at' already names the bit", "bit");
        } else if (!entry.has("bit")) {
            entry.fault("a bool in a register needs 'bit', from 0 to 15");
        }
        if (type != TagType.BOOL && at.type() == TagType.BOOL) {
            entry.get("type").fault("this address is a single bit, so it can only be a bool, not " + type.text());
        }
        if (type == TagType.BOOL && (order == WordOrder.BADC || order == WordOrder.DCBA)) {
            entry.get("order").fault("a bool has no bytes to swap; number its bit as it is on the wire");
        }
    }

    private void checkText(YamlMapping entry, PlcAddress at) {
        if (type != TagType.STRING) {
            entry.forbid("only a string has a length", "length");
            return;
        }
        boolean inCharacterBank = at.type() == TagType.STRING;
        if (!entry.has("length") && !inCharacterBank) {
            entry.fault("a string needs 'length', in characters");
        }
        if (order == WordOrder.CDAB || order == WordOrder.DCBA) {
            entry.get("order").fault("a string is ABCD, or BADC for the first character in the low byte");
        }
        if (at.highByte() && length > 1) {
            entry.get("at").fault("text of several characters must begin at an odd number");
        }
        if (inCharacterBank && length % 2 == 1) {
            entry.forbid("two characters share a register, so text to be written needs an even 'length'", "write");
        }
    }
}
