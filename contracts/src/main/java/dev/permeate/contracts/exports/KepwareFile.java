package dev.permeate.contracts.exports;

import dev.permeate.contracts.imports.TagImport;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import dev.permeate.contracts.profile.WriteClass;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tags of a Kepware Modbus device, as CSV. */
final class KepwareFile {
    private static final String HEADER =
            "Tag Name,Address,Data Type,Respect Data Type,Client Access,Scan Rate,Scaling,Raw Low,Raw High,"
                    + "Scaled Low,Scaled High,Scaled Data Type,Clamp Low,Clamp High,Eng Units,Description,Negate Value";

    /** Scaling is a line through two points, with no clamps, and every type can hold these. */
    private static final BigDecimal RAW_HIGH = BigDecimal.valueOf(1000);

    private static final Pattern NAME = Pattern.compile("[^_.;#=+\\-@\"\\s][^\"\\p{C}]*(?<![.\\s])");

    private KepwareFile() {}

    static byte[] write(ExportedTags export) {
        WordOrder order = commonestOrder(export.all());
        StringBuilder file = new StringBuilder("\uFEFF" + HEADER + "\r\n");
        if (order != WordOrder.CDAB) {
            file.append(TagImport.KEPWARE_ORDER_NOTE).append(order).append("\r\n");
        }
        Set<String> taken = new HashSet<>();
        for (Tag tag : export.without(each -> obstacle(each, order))) {
            String title = ExportedTags.title(tag, NAME.asMatchPredicate());
            String name = title.startsWith("_") ? "tag" + title : title;
            for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
                name = (title.startsWith("_") ? "tag" + title : title) + "_" + copy;
            }
            if (!name.equals(title)) {
                export.warn(tag, "is called " + name + ", to keep within Kepware's rules");
            }
            file.append(row(tag, name)).append("\r\n");
        }
        return file.toString().getBytes(StandardCharsets.UTF_8);
    }

    /** In Kepware the order of words is a setting of the device, not of the tag. */
    private static WordOrder commonestOrder(List<Tag> tags) {
        List<WordOrder> orders =
                tags.stream().filter(KepwareFile::hasWordOrder).map(Tag::order).toList();
        return Stream.of(WordOrder.CDAB, WordOrder.ABCD, WordOrder.BADC, WordOrder.DCBA)
                .max(Comparator.comparingInt(order -> Collections.frequency(orders, order)))
                .orElseThrow();
    }

    private static boolean hasWordOrder(Tag tag) {
        return tag.type() != TagType.STRING && tag.size() > 1;
    }

    private static @Nullable String obstacle(Tag tag, WordOrder order) {
        if (hasWordOrder(tag)) {
            return tag.order() == order
                    ? null
                    : "its order is " + tag.order() + ", and a Kepware device has one order, here " + order;
        }
        boolean swapped = tag.order() == WordOrder.BADC || tag.order() == WordOrder.DCBA;
        return swapped && tag.type() != TagType.STRING ? "Kepware cannot swap the bytes of a single tag" : null;
    }

    private static String row(Tag tag, String name) {
        // Nothing but a sequence may write a command register, so Kepware's clients do not get to either.
        boolean writable = tag.write() != null && tag.write() != WriteClass.SEQUENCE;
        boolean negate = tag.scale().signum() < 0;
        BigDecimal low = negate ? tag.offset().negate() : tag.offset();
        boolean scaled = ExportedTags.isScaled(tag);
        return String.join(
                ",",
                ExportedTags.quoted(name),
                ExportedTags.quoted(address(tag)),
                TagImport.kepwareType(tag.type()),
                "1",
                writable ? "R/W" : "RO",
                "100",
                scaled
                        ? "Linear,0," + RAW_HIGH + "," + plain(low) + ","
                                + plain(low.add(RAW_HIGH.multiply(tag.scale().abs()))) + ",Double,0,0"
                        : ",,,,,,,",
                tag.unit().isEmpty() ? "" : ExportedTags.quoted(tag.unit()),
                ExportedTags.quoted(tag.description()),
                scaled ? negate ? "1" : "0" : "");
    }

    private static String address(Tag tag) {
        int table = switch (tag.table()) {
            case COIL -> 0;
            case DISCRETE -> 1;
            case INPUT -> 3;
            case HOLDING -> 4;
        };
        String within = tag.type() == TagType.STRING
                ? "." + tag.length() + (tag.order() == WordOrder.BADC ? "L" : "H")
                : tag.bit() == null ? "" : "." + tag.bit();
        return String.format(Locale.ROOT, "%d%05d%s", table, tag.address() + 1, within);
    }

    private static String plain(BigDecimal number) {
        return number.stripTrailingZeros().toPlainString();
    }
}
