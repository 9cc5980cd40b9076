package dev.permeate.contracts.imports;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.address.PlcAddress;
import dev.permeate.contracts.profile.Table;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WordOrder;
import java.math.BigDecimal;

/**
 * A row of a tag list, understood.
 *
 * @param label its name in the file
 * @param source its address in the file
 * @param length in characters, for a string; otherwise 0
 */
record ImportedTag(
        int line,
        String label,
        String source,
        PlcAddress at,
        TagType type,
        WordOrder order,
        int length,
        Scaling scaling,
        String group,
        String description) {

    private static final int MAX_TEXT = 1000;

    record Scaling(BigDecimal scale, BigDecimal offset, String unit) {
        static Scaling none(String unit) {
            return new Scaling(BigDecimal.ONE, BigDecimal.ZERO, unit);
        }
    }

    /** Its {@code source} is its address, and {@code at} means nothing. */
    static ImportedTag typed(int line, FoundTag tag) {
        return new ImportedTag(
                line,
                oneLine(tag.label()),
                tag.at(),
                PlcAddress.of(Table.HOLDING, 0),
                tag.type(),
                WordOrder.ABCD,
                0,
                Scaling.none(""),
                oneLine(tag.group()),
                oneLine(tag.description()));
    }

    private static String oneLine(String text) {
        String line = text.replaceAll("[\\p{C}\\s]+", " ").strip();
        return line.substring(0, line.offsetByCodePoints(0, Math.min(line.codePointCount(0, line.length()), MAX_TEXT)));
    }

    /** In a CLICK, the bank settles the type and the order. */
    static ImportedTag click(int line, String label, String source, String group, String description) {
        PlcAddress at = Dialect.CLICK.locate(source);
        int length = at.type() == TagType.STRING ? 1 : 0;
        return new ImportedTag(
                line,
                label,
                source,
                at,
                at.type(),
                Dialect.CLICK.order(at, at.type()),
                length,
                Scaling.none(""),
                group,
                description);
    }
}
