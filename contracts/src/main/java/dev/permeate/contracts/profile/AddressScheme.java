package dev.permeate.contracts.profile;

import dev.permeate.contracts.message.Named;

/** How a profile's tags say where they lie. It must suit the protocol of each unit that has the profile. */
public enum AddressScheme implements Named {
    /** A table and a number. In every other scheme, a tag has its address as text, in {@link Tag#at}. */
    MODBUS,
    OPCUA,
    S7,
    LOGIX
}
