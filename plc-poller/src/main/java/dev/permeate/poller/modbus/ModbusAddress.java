package dev.permeate.poller.modbus;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.PlcProtocol;
import dev.permeate.contracts.fleet.SerialLine;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.poller.driver.DeviceAddress;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a unit listens. It is stored in pulse notes, so its fields must keep their names.
 *
 * @param host the port's path, for a serial line
 * @param rtu whether requests are framed as on a serial line
 * @param quirks null if it has none
 */
record ModbusAddress(
        String host,
        int port,
        int unitId,
        @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean rtu,
        @Nullable SerialLine line,
        @Nullable ModbusQuirks quirks)
        implements DeviceAddress {
    ModbusAddress {
        host = line == null ? host.toLowerCase(Locale.ROOT) : host;
        quirks = ModbusQuirks.NONE.equals(quirks) ? null : quirks;
    }

    static ModbusAddress of(Unit unit) {
        if (unit.connection() instanceof PlcConnection.ModbusRtu rtu) {
            return new ModbusAddress(unit.host(), unit.port(), unit.unitId(), true, rtu.line(), rtu.quirks());
        } else if (unit.connection() instanceof PlcConnection.ModbusRtuTcp rtu) {
            return new ModbusAddress(unit.host(), unit.port(), unit.unitId(), true, null, rtu.quirks());
        }
        ModbusQuirks quirks = ((PlcConnection.ModbusTcp) unit.connection()).quirks();
        return new ModbusAddress(unit.host(), unit.port(), unit.unitId(), false, null, quirks);
    }

    @Override
    public PlcProtocol protocol() {
        return line != null ? PlcProtocol.MODBUS_RTU : rtu ? PlcProtocol.MODBUS_RTU_TCP : PlcProtocol.MODBUS_TCP;
    }

    @Override
    public String endpoint() {
        return line == null ? host + ":" + port : host;
    }

    @Override
    public Object plc() {
        return List.of(endpoint(), unitId);
    }

    @Override
    public Object connectionSettings() {
        return line == null ? protocol() : line;
    }

    Recipient recipient() {
        return new Recipient(unitId, Objects.requireNonNullElse(quirks, ModbusQuirks.NONE));
    }
}
