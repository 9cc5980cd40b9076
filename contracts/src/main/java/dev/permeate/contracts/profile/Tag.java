package dev.permeate.contracts.profile;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A value in the PLC.
 *
 * @param address zero-based, as on the wire
 * @param bit 0 to 15, for a bool in a register
 * @param length in characters, for a string; otherwise 0
 * @param write null if it is read-only
 * @param scan false for a register that is read only on request
 * @param raw whether snapshots carry its registers too
 * @param states a label for each value of an enumerated tag
 * @param at its address in a PLC that does not speak Modbus. Its table, address and order then mean nothing
 * @param invalid the raw values by which the device says that it has no value
 */
public record Tag(
        String name,
        String label,
        Table table,
        int address,
        TagType type,
        WordOrder order,
        @Nullable Integer bit,
        int length,
        BigDecimal scale,
        BigDecimal offset,
        String unit,
        @Nullable WriteClass write,
        @Nullable BigDecimal min,
        @Nullable BigDecimal max,
        boolean scan,
        boolean raw,
        String group,
        String description,
        Map<Long, String> states,
        @Nullable String at,
        List<BigDecimal> invalid) {

    /** A Modbus tag whose values are all valid. */
    public Tag(
            String name,
            String label,
            Table table,
            int address,
            TagType type,
            WordOrder order,
            @Nullable Integer bit,
            int length,
            BigDecimal scale,
            BigDecimal offset,
            String unit,
            @Nullable WriteClass write,
            @Nullable BigDecimal min,
            @Nullable BigDecimal max,
            boolean scan,
            boolean raw,
            String group,
            String description,
            Map<Long, String> states) {
        this(
                name,
                label,
                table,
                address,
                type,
                order,
                bit,
                length,
                scale,
                offset,
                unit,
                write,
                min,
                max,
                scan,
                raw,
                group,
                description,
                states,
                null,
                List.of());
    }

    /** How many registers, or bits of a bit table, it takes. */
    public int size() {
        return type.size(length);
    }
}
