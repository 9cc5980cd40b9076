package dev.permeate.contracts.exports;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.address.PlcAddress;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A CLICK's nickname file and its DataView. In both, a bank has one type, so a tag of another is left out. */
final class ClickFiles {
    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final int MAX_COMMENT = 128;
    private static final int DATA_VIEW_ROWS = 100;
    private static final Pattern GROUP = Pattern.compile("[^<>/=]{1,64}");

    /** The banks that keep their values without power, unless a program says otherwise. */
    private static final Pattern RETENTIVE = Pattern.compile("(DS|DD|DH|DF|TXT|CT|CTD)\\d+");

    private record BankType(String name, int code) {}

    private static final Map<TagType, BankType> TYPES = Map.of(
            TagType.BOOL, new BankType("BIT", 768),
            TagType.INT16, new BankType("INT", 0),
            TagType.INT32, new BankType("INT2", 256),
            TagType.FLOAT32, new BankType("FLOAT", 257),
            TagType.UINT16, new BankType("HEX", 3),
            TagType.STRING, new BankType("TEXT", 1024));

    private ClickFiles() {}

    static byte[] nicknames(ExportedTags export) {
        List<Tag> tags = exportable(export);
        Map<String, String> nicknames = ClickNames.of(tags, export);
        StringBuilder file =
                new StringBuilder("Address,Data Type,Nickname,Initial Value,Retentive,Address Comment\r\n");
        for (Tag tag : tags) {
            if (ExportedTags.isScaled(tag)) {
                export.warn(tag, "loses its scale and offset");
            }
            file.append(String.join(
                            ",",
                            address(tag),
                            typeOf(tag).name(),
                            ExportedTags.quoted(Objects.requireNonNull(nicknames.get(tag.name()))),
                            tag.type() == TagType.STRING ? "" : "0",
                            RETENTIVE.matcher(address(tag)).matches() ? "Yes" : "No",
                            ExportedTags.quoted(comment(tag, export))))
                    .append("\r\n");
        }
        return file.toString().getBytes(WINDOWS_1252);
    }

    static byte[] dataView(ExportedTags export, @Nullable Integer page) {
        List<Tag> tags = exportable(export);
        int pages = (tags.size() + DATA_VIEW_ROWS - 1) / DATA_VIEW_ROWS;
        if (page == null ? pages > 1 : page < 1 || page > pages) {
            throw new IllegalArgumentException("A DataView has " + DATA_VIEW_ROWS + " rows, and there are "
                    + tags.size() + " tags. Choose which with --page, from 1 to " + pages + ".");
        }
        Stream<String> rows = tags.stream()
                .skip(page == null ? 0 : (page - 1L) * DATA_VIEW_ROWS)
                .map(tag -> address(tag) + "," + typeOf(tag).code());
        return Stream.concat(rows, Stream.generate(() -> ",0"))
                .limit(DATA_VIEW_ROWS)
                .collect(Collectors.joining("\r\n", "\uFEFF0,0,0\r\n", "\r\n"))
                .getBytes(StandardCharsets.UTF_16LE);
    }

    private static List<Tag> exportable(ExportedTags export) {
        Map<String, String> owners = new HashMap<>();
        return export.without(tag -> {
            String address = address(tag);
            if (address.isEmpty()) {
                return "a CLICK has no address at " + tag.table().text() + " " + tag.address();
            }
            PlcAddress bank = Dialect.CLICK.locate(address);
            if (tag.type() != bank.type()
                    || tag.order() != Dialect.CLICK.order(bank, bank.type())
                    || tag.length() > 1) {
                return address + " holds one "
                        + (bank.type() == TagType.STRING
                                ? "character"
                                : bank.type().text())
                        + (tag.type() == bank.type() && tag.length() == 0
                                ? " in the order " + Dialect.CLICK.order(bank, bank.type())
                                : "");
            }
            String owner = owners.putIfAbsent(address, tag.name());
            return owner == null ? null : owner + " has " + address + " already";
        });
    }

    /** Empty if a CLICK has nothing there. */
    static String address(Tag tag) {
        return Dialect.clickAddress(
                        tag.table(), tag.address(), tag.type() == TagType.STRING && tag.order() == WordOrder.ABCD)
                .orElse("");
    }

    private static BankType typeOf(Tag tag) {
        return Objects.requireNonNull(TYPES.get(tag.type()));
    }

    private static String comment(Tag tag, ExportedTags export) {
        String mark = GROUP.matcher(tag.group()).matches() ? "<" + tag.group() + " />" : "";
        String whole = mark + tag.description();
        // One character is kept for the space that may go before it.
        int most = mark.isEmpty() && whole.matches("(?s)[=+\\-@].*") ? MAX_COMMENT - 1 : MAX_COMMENT;
        String comment = whole.length() <= most
                ? whole
                : tag.description().substring(0, Math.min(tag.description().length(), most - 1));
        if (!comment.equals(whole) || !WINDOWS_1252.newEncoder().canEncode(comment)) {
            export.warn(
                    tag,
                    "loses part of its group or description: a comment has " + MAX_COMMENT
                            + " characters of Windows-1252");
        }
        return comment;
    }
}
