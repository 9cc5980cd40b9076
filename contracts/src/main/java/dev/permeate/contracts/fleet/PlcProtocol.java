package dev.permeate.contracts.fleet;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.permeate.contracts.message.Named;
import dev.permeate.contracts.profile.AddressScheme;
import java.util.Locale;

/** What a unit's PLC speaks. */
public enum PlcProtocol implements Named {
    MODBUS_TCP,
    MODBUS_RTU,
    MODBUS_RTU_TCP,
    OPCUA,
    S7,
    ETHERNET_IP;

    @Override
    @JsonValue
    public String text() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public AddressScheme scheme() {
        return switch (this) {
            case MODBUS_TCP, MODBUS_RTU, MODBUS_RTU_TCP -> AddressScheme.MODBUS;
            case OPCUA -> AddressScheme.OPCUA;
            case S7 -> AddressScheme.S7;
            case ETHERNET_IP -> AddressScheme.LOGIX;
        };
    }
}
