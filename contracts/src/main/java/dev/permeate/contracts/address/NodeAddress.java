package dev.permeate.contracts.address;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An OPC UA node's id, in the standard's notation.
 *
 * @param namespace its URI; null if it is given by its index, which may change when the server restarts
 * @param kind {@code i} for a number, {@code s} for text, {@code g} for a GUID or {@code b} for bytes in Base64
 */
public record NodeAddress(@Nullable String namespace, int index, char kind, String identifier) {
    private static final Pattern NOTATION = Pattern.compile("(?s)(?:nsu=([^;]+);|ns=(\\d{1,5});)?([isgb])=(.+)");
    private static final int LAST_INDEX = 65_535;

    /** @throws IllegalArgumentException with the reason, if there is no such address */
    public static NodeAddress parse(String notation) {
        Matcher parts = NOTATION.matcher(notation);
        int index = parts.matches() && parts.group(2) != null ? Integer.parseInt(parts.group(2)) : 0;
        if (!parts.matches() || index > LAST_INDEX || !fits(parts.group(3), parts.group(4))) {
            throw new IllegalArgumentException("'" + notation
                    + "' is no OPC UA node id; expected one such as nsu=urn:plant;s=level or ns=2;i=1001");
        }
        String namespace = parts.group(1) == null
                ? null
                : parts.group(1).replaceAll("%3[Bb]", ";").replace("%25", "%");
        return new NodeAddress(namespace, index, parts.group(3).charAt(0), parts.group(4));
    }

    private static boolean fits(String kind, String identifier) {
        return switch (kind) {
            case "i" -> identifier.matches("\\d{1,10}") && Long.parseLong(identifier) < 1L << Integer.SIZE;
            case "g" -> identifier.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
            case "b" -> identifier.length() % 4 == 0 && identifier.matches("[A-Za-z0-9+/]+={0,2}");
            default -> true;
        };
    }

    public String text() {
        String prefix = namespace != null
                ? "nsu=" + namespace.replace("%", "%25").replace(";", "%3B") + ";"
                : index == 0 ? "" : "ns=" + index + ";";
        return prefix + kind + "=" + identifier;
    }
}
