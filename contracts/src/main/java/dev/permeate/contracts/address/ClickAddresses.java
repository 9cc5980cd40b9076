package dev.permeate.contracts.address;

import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.TagType;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The memory banks of a CLICK PLC. */
final class ClickAddresses {
    private static final Pattern ADDRESS = Pattern.compile("([A-Z]+)(\\d{1,5})(U?)");
    private static final int SLOT_POINTS = 16;
    private static final int SLOT_STRIDE = 32;
    private static final int SECOND_CPU_SLOT = 21;

    private enum Bank {
        X(Table.DISCRETE, 0, 816, TagType.BOOL),
        Y(Table.COIL, 8192, 816, TagType.BOOL),
        C(Table.COIL, 16384, 2000, TagType.BOOL),
        T(Table.DISCRETE, 45056, 500, TagType.BOOL),
        CT(Table.DISCRETE, 49152, 250, TagType.BOOL),
        // The PLC would take writes to some of SC and SD, but one of them stops it: both stay in read-only tables.
        SC(Table.DISCRETE, 61440, 1000, TagType.BOOL),
        SD(Table.INPUT, 61440, 1000, TagType.INT16),
        XD(Table.INPUT, 57344, 8, TagType.UINT16),
        YD(Table.HOLDING, 57856, 8, TagType.UINT16),
        DS(Table.HOLDING, 0, 4500, TagType.INT16),
        DD(Table.HOLDING, 16384, 1000, TagType.INT32),
        DH(Table.HOLDING, 24576, 500, TagType.UINT16),
        DF(Table.HOLDING, 28672, 500, TagType.FLOAT32),
        TXT(Table.HOLDING, 36864, 1000, TagType.STRING),
        TD(Table.HOLDING, 45056, 500, TagType.INT16),
        CTD(Table.HOLDING, 49152, 250, TagType.INT32);

        private final Table table;
        private final int base;
        private final int last;
        private final TagType type;

        Bank(Table table, int base, int last, TagType type) {
            this.table = table;
            this.base = base;
            this.last = last;
            this.type = type;
        }
    }

    private static final Map<String, Bank> BANKS =
            Arrays.stream(Bank.values()).collect(Collectors.toMap(Bank::name, bank -> bank));

    private ClickAddresses() {}

    static PlcAddress locate(String text) {
        Matcher parts = ADDRESS.matcher(text);
        Bank bank = parts.matches() ? BANKS.get(parts.group(1)) : null;
        if (bank == null) {
            throw new IllegalArgumentException("'" + text + "' is no CLICK address: it needs one of the banks "
                    + String.join(", ", new TreeSet<>(BANKS.keySet())) + " and a number, such as DF5");
        }
        int number = Integer.parseInt(parts.group(2));
        int distance = distance(bank, number, !parts.group(3).isEmpty());
        if (distance < 0) {
            throw new IllegalArgumentException("there is no " + text + ": " + bank + " has " + numbers(bank));
        }
        return new PlcAddress(bank.table, bank.base + distance, bank.type, null, bank == Bank.TXT && number % 2 == 0);
    }

    static Optional<String> name(Table table, int address, boolean highByte) {
        Bank bank = Arrays.stream(Bank.values())
                .filter(each -> each.table == table && each.base <= address)
                .max(Comparator.comparingInt(each -> each.base))
                .orElse(null);
        if (bank == null) {
            return Optional.empty();
        } else if (distance(bank, 0, true) == address - bank.base) {
            return Optional.of(bank + "0u");
        }
        return IntStream.rangeClosed(0, bank.last)
                .filter(number -> distance(bank, number, false) == address - bank.base
                        && (bank != Bank.TXT || highByte == (number % 2 == 0)))
                .mapToObj(number ->
                        bank + String.format(Locale.ROOT, bank == Bank.X || bank == Bank.Y ? "%03d" : "%d", number))
                .findFirst();
    }

    /** From the bank's base; negative if there is no such number. */
    private static int distance(Bank bank, int number, boolean upper) {
        boolean image = bank == Bank.XD || bank == Bank.YD;
        if (upper) {
            return image && number == 0 ? 1 : -1;
        }
        if (number > bank.last || (number == 0 && !image)) {
            return -1;
        }
        return switch (bank) {
            case X, Y -> point(number);
            case XD, YD -> 2 * number;
            case DD, DF, CTD -> 2 * (number - 1);
            case TXT -> (number - 1) / 2;
            default -> number - 1;
        };
    }

    private static int point(int number) {
        if (number >= SECOND_CPU_SLOT && number < SECOND_CPU_SLOT + SLOT_POINTS) {
            return SLOT_POINTS + number - SECOND_CPU_SLOT;
        }
        int inSlot = number % 100;
        return inSlot >= 1 && inSlot <= SLOT_POINTS ? SLOT_STRIDE * (number / 100) + inSlot - 1 : -1;
    }

    private static String numbers(Bank bank) {
        return switch (bank) {
            case X, Y -> "001 to 016, 021 to 036, and 101 to 116 and so on up to 816";
            case XD, YD -> "0, 0u and 1 to 8";
            default -> "1 to " + bank.last;
        };
    }
}
