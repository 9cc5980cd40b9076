package dev.permeate.contracts.profile;

import dev.permeate.contracts.message.Named;

/** How a tag's bits or registers are to be read. */
public enum TagType implements Named {
    BOOL,
    INT16,
    UINT16,
    INT32,
    UINT32,
    INT64,
    UINT64,
    FLOAT32,
    FLOAT64,
    BCD16,
    BCD32,
    STRING,
    /** This and the next are not for Modbus, which has no single bytes. */
    INT8,
    UINT8;

    /** How many bytes a number or a bool takes, in a protocol that counts in bytes. */
    public int bytes() {
        return this == BOOL || this == INT8 || this == UINT8 ? 1 : 2 * size(0);
    }

    /** How many registers, or bits of a bit table, a value takes. Only a string's depends on its length. */
    public int size(int length) {
        return switch (this) {
            case BOOL, INT8, UINT8, INT16, UINT16, BCD16 -> 1;
            case INT32, UINT32, FLOAT32, BCD32 -> 2;
            case INT64, UINT64, FLOAT64 -> 4;
            case STRING -> (length + 1) / 2;
        };
    }
}
