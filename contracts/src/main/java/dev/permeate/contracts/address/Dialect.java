package dev.permeate.contracts.address;

import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A vendor's way of writing addresses. */
public enum Dialect implements Named {
    MODICON,
    DIRECTLOGIC,
    CLICK,
    OPCUA,
    S7,
    LOGIX;

    private static final Pattern WITH_BIT = Pattern.compile("([^.]+)\\.(\\d{1,2})");

    public AddressScheme scheme() {
        return switch (this) {
            case MODICON, DIRECTLOGIC, CLICK -> AddressScheme.MODBUS;
            case OPCUA -> AddressScheme.OPCUA;
            case S7 -> AddressScheme.S7;
            case LOGIX -> AddressScheme.LOGIX;
        };
    }

    /**
     * Reads a Modbus address in either letter case. A register's address may end in {@code .0} to {@code .15} for one bit.
     *
     * @throws IllegalArgumentException with the reason, if there is no such address
     */
    public PlcAddress locate(String notation) {
        String text = notation.strip().toUpperCase(Locale.ROOT);
        Matcher withBit = WITH_BIT.matcher(text);
        if (!withBit.matches()) {
            return whole(text);
        }
        PlcAddress register = whole(withBit.group(1));
        int bit = Integer.parseInt(withBit.group(2));
        if (register.table().holdsBits() || bit >= Short.SIZE) {
            throw new IllegalArgumentException(
                    "there is no bit " + text + ": only registers have bits, numbered 0 to 15");
        }
        return new PlcAddress(register.table(), register.address(), TagType.BOOL, bit, false);
    }

    /**
     * What a CLICK calls the value that begins there, if there is one.
     *
     * @param highByte picks the second of the two characters in a register
     */
    public static Optional<String> clickAddress(Table table, int address, boolean highByte) {
        return ClickAddresses.name(table, address, highByte);
    }

    /** The order in which this vendor keeps a value of this type at that address. */
    public WordOrder order(PlcAddress at, TagType type) {
        if (this == MODICON) {
            return WordOrder.ABCD;
        }
        return switch (type) {
            case BOOL, INT16, UINT16, BCD16 -> WordOrder.ABCD;
            case STRING -> at.highByte() ? WordOrder.ABCD : WordOrder.BADC;
            default -> WordOrder.CDAB;
        };
    }

    private PlcAddress whole(String text) {
        return switch (this) {
            case MODICON -> ModiconAddresses.locate(text);
            case DIRECTLOGIC -> DirectLogicAddresses.locate(text);
            case CLICK -> ClickAddresses.locate(text);
            case OPCUA, S7, LOGIX -> throw new IllegalArgumentException(text() + " has no Modbus addresses");
        };
    }
}
