package dev.permeate.contracts.imports;

import dev.permeate.contracts.profile.TagType;

/**
 * A value that a PLC or its project lists, in a protocol that is not Modbus.
 *
 * @param label what the PLC calls it
 * @param at in the profile's dialect
 */
public record FoundTag(String label, String at, TagType type, String group, String description) {}
