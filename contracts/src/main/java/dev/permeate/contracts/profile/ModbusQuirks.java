package dev.permeate.contracts.profile;

import dev.permeate.contracts.message.Named;
import java.time.Duration;
import java.util.Set;

/**
 * The ways in which a Modbus device departs from the standard.
 *
 * @param requestGap the least time from the end of one request to the start of the next
 * @param connectDelay the least time from connecting to the first request
 * @param onlyFunction16 a single register is written with function 16, not 06
 * @param onlyFunction15 a coil is written with function 15, not 05
 * @param tolerated the parts of a Modbus TCP reply that may be wrong
 */
public record ModbusQuirks(
        Duration requestGap,
        Duration connectDelay,
        boolean onlyFunction16,
        boolean onlyFunction15,
        Set<ReplyPart> tolerated) {
    public static final ModbusQuirks NONE = new ModbusQuirks(Duration.ZERO, Duration.ZERO, false, false, Set.of());

    public enum ReplyPart implements Named {
        UNIT_ID,
        TRANSACTION_ID,
        LENGTH
    }
}
