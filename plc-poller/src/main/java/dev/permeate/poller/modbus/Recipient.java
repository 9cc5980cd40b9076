package dev.permeate.poller.modbus;

import dev.permeate.contracts.profile.ModbusQuirks;

/** The unit that a request is for. */
record Recipient(int unitId, ModbusQuirks quirks) {
    boolean mayGetWrong(ModbusQuirks.ReplyPart part) {
        return quirks.tolerated().contains(part);
    }
}
