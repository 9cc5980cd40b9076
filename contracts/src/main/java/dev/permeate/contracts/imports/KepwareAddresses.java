package dev.permeate.contracts.imports;

import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Kepware's ways of writing a Modbus address, which are freer than Modicon's. */
final class KepwareAddresses {
    private static final Pattern MODBUS = Pattern.compile("(?i)W?(?:H[0134]\\p{XDigit}{1,5}|\\d+)(?:[. \\[].*)?");
    private static final Pattern HEXADECIMAL = Pattern.compile("(?i)H([0134])(\\p{XDigit}{1,5})(\\..*)?");
    private static final Pattern SHORT = Pattern.compile("([0134])(\\d{1,3})(\\..*)?");

    private KepwareAddresses() {}

    static boolean isModbus(String address) {
        return MODBUS.matcher(address).matches();
    }

    static boolean isWriteOnly(String address) {
        return isModbus(address) && address.toUpperCase(Locale.ROOT).startsWith("W");
    }

    /** Whether a spreadsheet could have made it from a coil's address, as it makes 101 from 000101. */
    static boolean mayBeShortenedCoil(String address) {
        return address.matches("1\\d{1,3}");
    }

    /** A short or hexadecimal address with six decimal digits; any other as it is. */
    static String inFull(String address) {
        Matcher hexadecimal = HEXADECIMAL.matcher(address);
        Matcher parts = hexadecimal.matches() ? hexadecimal : SHORT.matcher(address);
        if (!parts.matches()) {
            return address;
        }
        int number = Integer.parseInt(parts.group(2), hexadecimal.matches() ? 16 : 10);
        return String.format(Locale.ROOT, "%s%05d%s", parts.group(1), number, Objects.toString(parts.group(3), ""));
    }
}
