package dev.permeate.contracts.load;

import dev.permeate.contracts.address.LogixAddress;
import dev.permeate.contracts.address.NodeAddress;
import dev.permeate.contracts.address.S7Address;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.TagType;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads where a tag lies in a PLC that does not speak Modbus. */
final class TypedTagLayout {
    private static final int LONGEST_S7_STRING = 254;

    /** So that one request carries it, even to the smallest PLC. */
    private static final int LONGEST_S7_WRITE = 210;

    private static final int LONGEST_STRING = 4096;
    private static final int USUAL_LENGTH = 254;

    private TypedTagLayout() {}

    static Optional<TagLayout> read(YamlMapping entry, AddressScheme scheme) {
        entry.forbid(
                "it is for Modbus, and this profile's dialect is " + scheme.text(),
                "table",
                "address",
                "order",
                "bit",
                "raw");
        Optional<TagType> type = entry.get("type").choice(TagType.class);
        if (entry.has("type") && type.isEmpty()) {
            return Optional.empty();
        }
        YamlValue at = entry.require("at");
        Optional<TagLayout> layout = switch (scheme) {
            case S7 ->
                at.parsed(S7Address::parse)
                        .map(address ->
                                s7(entry, address, type.orElse(address.types().get(0))));
            case LOGIX -> at.parsed(LogixAddress::parse).map(address -> logix(entry, address, type));
            default -> at.parsed(NodeAddress::parse).map(address -> named(entry, address.text(), type));
        };
        if (layout.filter(found -> found.type() != TagType.STRING).isPresent()) {
            entry.forbid("only a string has a length", "length");
        }
        return layout;
    }

    private static TagLayout s7(YamlMapping entry, S7Address given, TagType type) {
        // Siemens' own software shows a string's place as its first bit.
        boolean pointer = type == TagType.STRING && given.width() == S7Address.Width.X && given.bit() == 0;
        S7Address address =
                pointer ? new S7Address(given.area(), given.block(), given.start(), 0, S7Address.Width.B) : given;
        if (!address.types().contains(type)) {
            entry.get("type")
                    .fault(address.text() + " can be "
                            + address.types().stream().map(TagType::text).collect(Collectors.joining(", ")) + ", not "
                            + type.text());
        }
        int length = type == TagType.STRING
                ? entry.require("length").integer(1, LONGEST_S7_STRING).orElse(1)
                : 0;
        if (address.area() == S7Address.Area.INPUTS) {
            entry.forbid(address.text() + " is an input, which is read-only", "write");
        } else if (length > LONGEST_S7_WRITE) {
            entry.forbid("one write takes at most " + LONGEST_S7_WRITE + " characters", "write");
        }
        return TagLayout.typed(address.text(), type, length);
    }

    private static TagLayout logix(YamlMapping entry, LogixAddress address, Optional<TagType> type) {
        String at = entry.get("at").text().orElseThrow().strip();
        if (address.bit() == null) {
            if (type.equals(Optional.of(TagType.STRING))) {
                entry.forbid("a Logix string is read-only", "write");
            }
            return named(entry, at, type);
        } else if (type.orElse(TagType.BOOL) != TagType.BOOL) {
            entry.get("type").fault(at + " is a single bit, so it can only be a bool");
        }
        entry.forbid("one bit of a Logix integer is read-only; write a BOOL tag, or the whole integer", "write");
        return TagLayout.typed(at, TagType.BOOL, 0);
    }

    /** The PLC says which type a value has. So a tag with none reads any number, but could not say what to write. */
    private static TagLayout named(YamlMapping entry, String at, Optional<TagType> given) {
        TagType type = given.orElse(TagType.FLOAT64);
        if (given.isEmpty()) {
            entry.forbid("a tag that is written needs 'type', exactly as it is in the PLC", "write");
        } else if (type == TagType.BCD16 || type == TagType.BCD32) {
            entry.get("type").fault("this protocol has no BCD");
        }
        int length = type == TagType.STRING
                ? entry.get("length").integer(1, LONGEST_STRING).orElse(USUAL_LENGTH)
                : 0;
        return TagLayout.typed(at, type, length);
    }
}
