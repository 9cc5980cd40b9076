package dev.permeate.contracts.imports;

import dev.permeate.contracts.profile.TagType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Set;
import java.util.regex.Pattern;

/** Turns Kepware's raw and scaled ranges into a scale and an offset. */
final class KepwareScaling {
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,20}([.,]\\d{0,20})?|[.,]\\d{1,20})([eE][-+]?\\d{1,2})?");
    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Set<String> ON = Set.of("1", "true", "yes");
    private static final int MAX_DIGITS = 40;

    private KepwareScaling() {}

    /** @throws IllegalArgumentException if the row's scaling makes no sense */
    static ImportedTag.Scaling read(Header header, CsvReader.Row row, TagType type, TagList tags) {
        String unit = header.cell(row, "engunits");
        String kind = header.cell(row, "scaling");
        switch (Header.plain(kind)) {
            case "", "none" -> {
                return ImportedTag.Scaling.none(unit);
            }
            case "squareroot" -> {
                tags.warn(
                        row.line(),
                        "square-root scaling is not imported, so this tag holds the raw value; scale it in a derived tag");
                return ImportedTag.Scaling.none("");
            }
            case "linear" -> {
                if (type == TagType.BOOL || type == TagType.STRING) {
                    throw new IllegalArgumentException("only a number can be scaled");
                }
                if (isOn(header, row, "clamplow") || isOn(header, row, "clamphigh")) {
                    tags.warn(row.line(), "clamping is not imported, so this tag can leave its scaled range");
                }
                return linear(header, row, unit);
            }
            default ->
                throw new IllegalArgumentException(
                        "unknown scaling '" + kind + "'; expected None, Linear or Square Root");
        }
    }

    private static ImportedTag.Scaling linear(Header header, CsvReader.Row row, String unit) {
        BigDecimal rawLow = number(header, row, "Raw Low");
        BigDecimal rawSpan = number(header, row, "Raw High").subtract(rawLow);
        BigDecimal low = number(header, row, "Scaled Low");
        BigDecimal span = number(header, row, "Scaled High").subtract(low);
        if (rawSpan.signum() == 0 || span.signum() == 0) {
            throw new IllegalArgumentException("the low and high ends of a scaling range must differ");
        }
        BigDecimal divisor = isOn(header, row, "negatevalue") ? rawSpan.negate() : rawSpan;
        return new ImportedTag.Scaling(
                quotient(span, divisor),
                quotient(low.multiply(rawSpan).subtract(rawLow.multiply(span)), divisor),
                unit);
    }

    private static BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
        BigDecimal quotient = dividend.divide(divisor, MathContext.DECIMAL64).stripTrailingZeros();
        if (quotient.toPlainString().length() > MAX_DIGITS) {
            throw new IllegalArgumentException(
                    "the scaling ranges give a scale or offset of more than " + MAX_DIGITS + " digits");
        }
        return quotient;
    }

    /** A spreadsheet may have written a decimal comma. Where a mark could as well group thousands, it is not guessed. */
    private static BigDecimal number(Header header, CsvReader.Row row, String column) {
        String text = header.cell(row, Header.plain(column));
        if (!NUMBER.matcher(text).matches()) {
            throw new IllegalArgumentException(column + " must be a number such as 4095 or 0.5, not '" + text + "'");
        }
        if (THOUSANDS.matcher(text).matches() && (text.contains(",") || header.separator() == ';')) {
            throw new IllegalArgumentException(column + " is " + text
                    + ", which could be thousands or a fraction; drop the mark, or add a 0 at the end");
        }
        return new BigDecimal(text.replace(',', '.'));
    }

    private static boolean isOn(Header header, CsvReader.Row row, String column) {
        return ON.contains(Header.plain(header.cell(row, column)));
    }
}
