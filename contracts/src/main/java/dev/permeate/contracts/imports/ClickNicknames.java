package dev.permeate.contracts.imports;

import dev.permeate.contracts.profile.TagType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** A CLICK's nickname export. */
final class ClickNicknames {
    private static final String ADDRESS = "address";
    private static final String NICKNAME = "nickname";
    private static final String TYPE = "datatype";
    private static final String COMMENT = "addresscomment";
    private static final String MODBUS_ADDRESS = "modbusaddress";
    private static final Pattern TEXT_ADDRESS = Pattern.compile("(?i)\\bTXT\\d");
    private static final Pattern DIGITS = Pattern.compile("\\d{1,6}");
    private static final int TABLE_DIGIT = 100_000;
    private static final Map<String, TagType> TYPES = Map.of(
            "bit",
            TagType.BOOL,
            "int",
            TagType.INT16,
            "int2",
            TagType.INT32,
            "hex",
            TagType.UINT16,
            "float",
            TagType.FLOAT32,
            "text",
            TagType.STRING,
            "txt",
            TagType.STRING);

    private final Header header;
    private final TagList tags;
    private final Pattern loneQuote;

    private ClickNicknames(Header header, TagList tags) {
        this.header = header;
        this.tags = tags;
        String separator = Pattern.quote(String.valueOf(header.separator()));
        this.loneQuote = Pattern.compile("(?<=^|" + separator + ")\"(?=$|" + separator + ")");
    }

    /** @return false if the lines are no such export */
    static boolean read(List<String> lines, TagList tags) {
        Optional<Header> header = Header.find(lines, ADDRESS, NICKNAME);
        header.ifPresent(found -> new ClickNicknames(found, tags).readRows(lines.subList(found.line(), lines.size())));
        return header.isPresent();
    }

    private void readRows(List<String> lines) {
        header.requireSingle(tags, ADDRESS, NICKNAME);
        List<CsvReader.Row> rows = CsvReader.rows(
                        lines.stream().map(this::withoutBareQuote).toList(),
                        header.line() + 1,
                        header.separator(),
                        tags.faults())
                .stream()
                .filter(row -> !header.isRepeatedIn(row))
                .map(this::withoutBareSeparator)
                .toList();
        List<ClickComments.Comment> comments = ClickComments.read(
                rows.stream().map(row -> header.cell(row, COMMENT)).toList());
        for (int index = 0; index < rows.size(); index++) {
            CsvReader.Row row = rows.get(index);
            ClickComments.Comment comment = comments.get(index);
            if (!header.cell(row, ADDRESS).isEmpty()
                    && !header.cell(row, NICKNAME).isEmpty()) {
                tags.add(row.line(), () -> tag(row, comment));
            }
        }
    }

    private ImportedTag tag(CsvReader.Row row, ClickComments.Comment comment) {
        header.requireFit(row);
        ImportedTag tag = ImportedTag.click(
                row.line(), header.cell(row, NICKNAME), header.cell(row, ADDRESS), comment.group(), comment.text());
        String type = header.cell(row, TYPE);
        if (!type.isEmpty() && TYPES.get(Header.plain(type)) != tag.type()) {
            tags.warn(
                    row.line(),
                    tag.source() + " is given the type " + type + ", but its bank holds "
                            + tag.type().text() + ", which is used");
        }
        String vendors = header.cell(row, MODBUS_ADDRESS);
        if (DIGITS.matcher(vendors).matches()
                && !agrees(Integer.parseInt(vendors), tag.at().address())) {
            tags.warn(
                    row.line(),
                    tag.source() + " is given the Modbus address " + vendors + ", but lies at "
                            + tag.at().table().text() + " " + tag.at().address() + ", which is used");
        }
        return tag;
    }

    /** The column counts from one, after a digit for the table. */
    private static boolean agrees(int vendors, int address) {
        return vendors % TABLE_DIGIT - 1 == address;
    }

    /** The programming software does not quote an initial character that is a quote. That value is not needed. */
    private String withoutBareQuote(String line) {
        return CsvReader.hasOpenQuote(line) && TEXT_ADDRESS.matcher(line).find()
                ? loneQuote.matcher(line).replaceFirst("")
                : line;
    }

    /**
     * The programming software does not quote an initial character that is the separator either, which then reads as
     * two empty cells. A spreadsheet may have padded the rest of the row.
     */
    private CsvReader.Row withoutBareSeparator(CsvReader.Row row) {
        int value = header.columns().indexOf("initialvalue");
        if (value < 0
                || value + 1 >= row.cells().size()
                || !row.cell(value).isEmpty()
                || !row.cell(value + 1).isEmpty()) {
            return row;
        }
        boolean slipped = header.columns().indexOf("retentive") == value + 1
                ? Set.of("yes", "no").contains(Header.plain(row.cell(value + 2)))
                : row.cells().size() == header.columns().size() + 1;
        List<String> cells = new ArrayList<>(row.cells());
        cells.remove(value);
        CsvReader.Row mended = new CsvReader.Row(row.line(), cells);
        return slipped && TEXT_ADDRESS.matcher(header.cell(mended, ADDRESS)).lookingAt() ? mended : row;
    }
}
