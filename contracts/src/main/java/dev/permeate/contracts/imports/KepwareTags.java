package dev.permeate.contracts.imports;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.address.PlcAddress;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import dev.permeate.contracts.register.ReadPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tag export of a Kepware Modbus device. */
final class KepwareTags {
    private static final String NAME = "tagname";
    private static final String ADDRESS = "address";
    private static final String TYPE = "datatype";
    private static final int ADDRESSES = 0x10000;
    private static final int MAX_LENGTH = 2 * ReadPlan.MAX_REGISTERS;

    /** 400001.20H is 20 characters, high byte first. */
    private static final Pattern TEXT_ADDRESS = Pattern.compile("(?i)(\\d+)\\.(\\d{1,3})([HL])");

    private enum KepwareType {
        BOOLEAN("Boolean", TagType.BOOL),
        SHORT("Short", TagType.INT16),
        WORD("Word", TagType.UINT16),
        LONG("Long", TagType.INT32),
        DWORD("DWord", TagType.UINT32),
        LLONG("LLong", TagType.INT64),
        QWORD("QWord", TagType.UINT64),
        FLOAT("Float", TagType.FLOAT32),
        DOUBLE("Double", TagType.FLOAT64),
        BCD("BCD", TagType.BCD16),
        LBCD("LBCD", TagType.BCD32),
        STRING("String", TagType.STRING);

        private final String title;
        private final TagType type;

        KepwareType(String title, TagType type) {
            this.title = title;
            this.type = type;
        }
    }

    private final TagList tags;
    private @Nullable WordOrder wordOrder;

    KepwareTags(TagList tags, @Nullable WordOrder wordOrder) {
        this.tags = tags;
        this.wordOrder = wordOrder;
    }

    void read(List<String> lines) {
        Header header = Header.find(lines, NAME, ADDRESS, TYPE).orElse(null);
        if (header == null) {
            tags.fault(1, "found no header row with Tag Name, Address and Data Type");
            return;
        }
        header.requireSingle(tags, NAME, ADDRESS, TYPE);
        wordOrder = wordOrder != null ? wordOrder : notedOrder(lines);
        List<CsvReader.Row> rows = CsvReader.rows(
                        withoutComments(lines.subList(header.line(), lines.size()), header),
                        header.line() + 1,
                        header.separator(),
                        tags.faults())
                .stream()
                // A spreadsheet puts quotes round a comment that holds the separator.
                .filter(row ->
                        !(isMarked(row.cell(0)) && header.cell(row, ADDRESS).isEmpty()) && !header.isRepeatedIn(row))
                .toList();
        List<String> addresses = rows.stream()
                .map(row -> header.cell(row, ADDRESS))
                .filter(address -> !address.isEmpty())
                .toList();
        if (!addresses.isEmpty() && addresses.stream().noneMatch(KepwareAddresses::isModbus)) {
            throw tags.refusal(
                    0,
                    "it is an export for another of Kepware's drivers, not Modbus: its addresses are such as "
                            + addresses.get(0)
                            + (addresses.get(0).matches("[KR]\\d{4}.*") ? ", which is the Simulator's" : ""));
        }
        boolean zerosKept = addresses.stream().anyMatch(address -> address.startsWith("0"));
        for (CsvReader.Row row : rows) {
            String why = whyLeftOut(header.cell(row, ADDRESS), header.cell(row, TYPE), zerosKept);
            if (why == null) {
                tags.add(row.line(), () -> tag(header, row));
            } else {
                tags.warn(row.line(), header.cell(row, NAME) + " is left out: " + why);
            }
        }
    }

    static String nameOf(TagType type) {
        return Arrays.stream(KepwareType.values())
                .filter(each -> each.type == type)
                .findFirst()
                .orElseThrow()
                .title;
    }

    private static @Nullable WordOrder notedOrder(List<String> lines) {
        return Arrays.stream(WordOrder.values())
                .filter(order -> lines.stream().anyMatch(line -> line.contains(TagImport.KEPWARE_ORDER_NOTE + order)))
                .findFirst()
                .orElse(null);
    }

    /** For a row that is right for Kepware, but that no tag can stand for. Null for any other. */
    private static @Nullable String whyLeftOut(String address, String type, boolean zerosKept) {
        if (KepwareAddresses.isWriteOnly(address)) {
            return "it is write-only, and an imported tag is only read";
        } else if (type.matches("(?i)char|byte")) {
            return "a " + type
                    + " is part of a register; read the register as a Word, and take it apart in a derived tag";
        } else if (type.matches("(?i)\\w+ array") || address.contains("[")) {
            return "it is an array; give each element that you need a tag of its own";
        }
        return !zerosKept && KepwareAddresses.mayBeShortenedCoil(address)
                ? address
                        + " may be a discrete input, or a coil whose leading zeros a spreadsheet dropped; write it with six digits"
                : null;
    }

    /** Comments are blanked before the lines are split, since a quote in one need not be closed. */
    private static List<String> withoutComments(List<String> lines, Header header) {
        List<String> kept = new ArrayList<>();
        boolean inQuotes = false;
        for (String line : lines) {
            boolean comment = !inQuotes && isMarked(line.stripLeading()) && !beginsWithEmptyCell(line, header);
            kept.add(comment ? "" : line);
            inQuotes ^= !comment && opensOrClosesQuotes(line, inQuotes, header);
        }
        return kept;
    }

    /** A stray inch mark in an unquoted cell opens nothing, which the parser shows by accepting the line. */
    private static boolean opensOrClosesQuotes(String line, boolean inQuotes, Header header) {
        return CsvReader.hasOpenQuote(line)
                && (inQuotes || CsvReader.cells(line, header.separator()).isEmpty());
    }

    /** Where semicolons separate the cells, one at the start need not mark a comment. */
    private static boolean beginsWithEmptyCell(String line, Header header) {
        return header.separator() == ';'
                && line.stripLeading().startsWith(";")
                && !Set.of(NAME, ADDRESS).contains(header.columns().get(0))
                && !header.cell(new CsvReader.Row(0, List.of(line.split(";", -1))), ADDRESS)
                        .isBlank();
    }

    private static boolean isMarked(String text) {
        return text.startsWith(";") || text.startsWith("#");
    }

    private ImportedTag tag(Header header, CsvReader.Row row) {
        header.requireFit(row);
        String label = header.cell(row, NAME);
        String source = header.cell(row, ADDRESS);
        if (label.isEmpty() || source.isEmpty()) {
            throw new IllegalArgumentException(
                    "this row has no " + (label.isEmpty() ? "Tag Name" : "Address") + "; a comment begins with ; or #");
        }
        Optional<TagType> given = type(header.cell(row, TYPE));
        String address = KepwareAddresses.inFull(source);
        Matcher text = TEXT_ADDRESS.matcher(address);
        boolean isText = text.matches();
        PlcAddress at = Dialect.MODICON.locate(isText ? text.group(1) : address);
        TagType type = given.orElse(isText ? TagType.STRING : at.type());
        int length = isText ? Integer.parseInt(text.group(2)) : 0;
        requireAgreement(source, at, type, isText, length);
        WordOrder order = isText && text.group(3).equalsIgnoreCase("L") ? WordOrder.BADC : order(type, row.line());
        return new ImportedTag(
                row.line(),
                label,
                source,
                at,
                type,
                order,
                length,
                KepwareScaling.read(header, row, type, tags),
                label.substring(0, Math.max(0, label.lastIndexOf('.'))),
                header.cell(row, "description"));
    }

    /** Nothing for Default, which leaves the type to the address. */
    private static Optional<TagType> type(String name) {
        if (name.isEmpty() || name.equalsIgnoreCase("default")) {
            return Optional.empty();
        }
        return Optional.of(Arrays.stream(KepwareType.values())
                .filter(each -> each.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "unknown data type '" + name + "'; expected one of " + Arrays.toString(KepwareType.values())))
                .type);
    }

    private static void requireAgreement(String source, PlcAddress at, TagType type, boolean isText, int length) {
        if (at.type() == TagType.BOOL && (type != TagType.BOOL || isText)) {
            throw new IllegalArgumentException(source + " is a single bit, so its type can only be Boolean");
        }
        if (type == TagType.BOOL && at.type() != TagType.BOOL) {
            throw new IllegalArgumentException("a Boolean in a register needs its bit, as in 400001.0, and " + source
                    + " has none"
                    + (source.length() < 5 ? "; or is it a coil whose leading zeros a spreadsheet dropped?" : ""));
        }
        if (isText != (type == TagType.STRING) || (isText && (length < 1 || length > MAX_LENGTH))) {
            throw new IllegalArgumentException(
                    "a String, and nothing else, has an address such as 400001.20H with a length of 1 to " + MAX_LENGTH
                            + "; this is " + source);
        }
        if (at.address() + type.size(length) > ADDRESSES) {
            throw new IllegalArgumentException(
                    "a value of this type at " + source + " would run past the last register");
        }
    }

    private WordOrder order(TagType type, int line) {
        if (type == TagType.STRING || type.size(0) == 1) {
            return WordOrder.ABCD;
        }
        if (wordOrder == null) {
            tags.warn(
                    line,
                    "the file does not say which word of a 32- or 64-bit value comes first, so Kepware's default, the low one"
                            + " (CDAB), is used; if First Word Low is off for the device, import with --order ABCD");
            wordOrder = WordOrder.CDAB;
        }
        return wordOrder;
    }
}
