package dev.permeate.contracts.address;

import dev.permeate.contracts.profile.TagType;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A place in a Siemens PLC.
 *
 * @param block the number of a data block; otherwise 0
 * @param start in bytes
 * @param bit 0 to 7; always 0 unless the width is {@code X}
 */
public record S7Address(Area area, int block, int start, int bit, Width width) {
    private static final int LAST = 65_535;
    private static final Pattern NOTATION =
            Pattern.compile("%?(?:DB(\\d{1,5})\\.DB([XBWD])|([MIEQA])([XBWD]?))(\\d{1,5})(?:\\.(\\d))?");

    public enum Area {
        DATA_BLOCK,
        MARKERS,
        INPUTS,
        OUTPUTS
    }

    /** A bit, a byte, a word or a double word. */
    public enum Width {
        X,
        B,
        W,
        D
    }

    /**
     * Reads the English or the German notation, in either letter case.
     *
     * @throws IllegalArgumentException with the reason, if there is no such address
     */
    public static S7Address parse(String notation) {
        Matcher parts = NOTATION.matcher(notation.toUpperCase(Locale.ROOT).replace(" ", ""));
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + notation
                    + "' is no S7 address; expected one such as DB1.DBX0.0, DB1.DBW2, DB1.DBD4, M0.0, MW0, IB0 or QD0");
        }
        boolean inBlock = parts.group(1) != null;
        String letter = parts.group(inBlock ? 2 : 4);
        S7Address address = new S7Address(
                inBlock ? Area.DATA_BLOCK : area(parts.group(3)),
                inBlock ? Integer.parseInt(parts.group(1)) : 0,
                Integer.parseInt(parts.group(5)),
                parts.group(6) == null ? 0 : Integer.parseInt(parts.group(6)),
                letter.isEmpty() ? Width.X : Width.valueOf(letter));
        if ((address.width == Width.X) != (parts.group(6) != null) || address.bit >= Byte.SIZE) {
            throw new IllegalArgumentException("there is no " + notation
                    + ": the address of a bit, and no other, ends in .0 to .7, as in M0.0 and DB1.DBX0.0");
        } else if (address.start > LAST || address.block > LAST || (inBlock && address.block == 0)) {
            throw new IllegalArgumentException(
                    "there is no " + notation + ": data blocks run from 1, and bytes from 0, to " + LAST);
        }
        return address;
    }

    private static Area area(String letter) {
        return switch (letter) {
            case "M" -> Area.MARKERS;
            case "I", "E" -> Area.INPUTS;
            default -> Area.OUTPUTS;
        };
    }

    /** The types that fit its width. The first is the one that a tag has unless it says otherwise. */
    public List<TagType> types() {
        return switch (width) {
            case X -> List.of(TagType.BOOL);
            case B ->
                List.of(TagType.UINT8, TagType.INT8, TagType.STRING, TagType.INT64, TagType.UINT64, TagType.FLOAT64);
            case W -> List.of(TagType.UINT16, TagType.INT16, TagType.BCD16);
            case D ->
                List.of(
                        TagType.UINT32,
                        TagType.INT32,
                        TagType.FLOAT32,
                        TagType.BCD32,
                        TagType.INT64,
                        TagType.UINT64,
                        TagType.FLOAT64);
        };
    }

    /** How many bytes a value takes. A string has two before its characters. */
    public static int bytes(TagType type, int length) {
        return type == TagType.STRING ? 2 + length : type.bytes();
    }

    /** Whether a value here shares any bit with one at the other address. Each length is a string's. */
    public boolean overlaps(TagType type, int length, S7Address other, TagType otherType, int otherLength) {
        return area == other.area
                && block == other.block
                && start < other.start + bytes(otherType, otherLength)
                && other.start < start + bytes(type, length)
                && (width != Width.X || other.width != Width.X || bit == other.bit);
    }

    /** In the English notation. */
    public String text() {
        String size = width == Width.X && area != Area.DATA_BLOCK ? "" : width.name();
        String prefix = switch (area) {
            case DATA_BLOCK -> "DB" + block + ".DB";
            case MARKERS -> "M";
            case INPUTS -> "I";
            case OUTPUTS -> "Q";
        };
        return prefix + size + start + (width == Width.X ? "." + bit : "");
    }
}
