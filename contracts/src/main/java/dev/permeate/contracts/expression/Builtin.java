package dev.permeate.contracts.expression;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operators and functions that need the values of all their one or two arguments. */
enum Builtin {
    NOT("!_", 1),
    NEGATE("-_", 1),
    ADD("_+_", 2),
    SUBTRACT("_-_", 2),
    MULTIPLY("_*_", 2),
    DIVIDE("_/_", 2),
    REMAINDER("_%_", 2),
    EQUAL("_==_", 2),
    NOT_EQUAL("_!=_", 2),
    LESS("_<_", 2),
    AT_MOST("_<=_", 2),
    GREATER("_>_", 2),
    AT_LEAST("_>=_", 2),
    EXP("exp", 1),
    LN("ln", 1),
    POW("pow", 2),
    BIT("bit", 2),
    BIT_AND("bitAnd", 2),
    ABS("abs", 1),
    MIN("min", 2),
    MAX("max", 2),
    INT("int", 1),
    DOUBLE("double", 1),
    STRING("string", 1),
    SIZE("size", 1),
    CONTAINS("contains", 2),
    STARTS_WITH("startsWith", 2),
    ENDS_WITH("endsWith", 2);

    /** Derived tags that join one another could otherwise double a text's length at every step. */
    private static final int MAX_TEXT = 4096;

    private final String celName;
    private final int arity;

    Builtin(String celName, int arity) {
        this.celName = celName;
        this.arity = arity;
    }

    static Optional<Builtin> named(String celName) {
        return Arrays.stream(values())
                .filter(each -> each.celName.equals(celName))
                .findFirst();
    }

    static List<String> functionNames() {
        return Arrays.stream(values())
                .map(each -> each.celName)
                .filter(name -> !name.contains("_"))
                .toList();
    }

    /** As people write it. */
    String symbol() {
        return celName.replace("_", "");
    }

    int arity() {
        return arity;
    }

    /** Both arguments of a function that has two are of the same kind. */
    boolean accepts(ValueKind kind) {
        return switch (this) {
            case EQUAL, NOT_EQUAL, STRING -> true;
            case NOT -> kind.fits(ValueKind.BOOL);
            case ADD, LESS, AT_MOST, GREATER, AT_LEAST -> kind != ValueKind.BOOL;
            case SIZE, CONTAINS, STARTS_WITH, ENDS_WITH -> kind.fits(ValueKind.TEXT);
            default -> kind.fits(ValueKind.NUMBER);
        };
    }

    ValueKind result(ValueKind arguments) {
        return switch (this) {
            case ADD -> arguments;
            case STRING -> ValueKind.TEXT;
            case NOT, EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST, BIT, CONTAINS, STARTS_WITH, ENDS_WITH ->
                ValueKind.BOOL;
            default -> ValueKind.NUMBER;
        };
    }

    /** @return null if it fails, as it does when a value recorded under an older profile is of another kind */
    @Nullable
    Object apply(Object a) {
        if (this == STRING) {
            return a.toString();
        }
        if (a instanceof Number number) {
            return switch (this) {
                case NEGATE -> Numbers.negate(number);
                case EXP -> Numbers.finite(Math.exp(number.doubleValue()));
                case LN -> Numbers.finite(Math.log(number.doubleValue()));
                case ABS -> number.doubleValue() < 0 ? Numbers.negate(number) : number;
                case INT -> Numbers.truncate(number);
                case DOUBLE -> Numbers.finite(number.doubleValue());
                default -> null;
            };
        }
        if (this == NOT && a instanceof Boolean flag) {
            return !flag;
        }
        return this == SIZE && a instanceof String text
                ? Long.valueOf(text.codePoints().count())
                : null;
    }

    @Nullable
    Object apply(Object a, Object b) {
        if (a instanceof Number x && b instanceof Number y) {
            return onNumbers(x, y);
        }
        if (a instanceof String x && b instanceof String y) {
            return onTexts(x, y);
        }
        return a instanceof Boolean x && b instanceof Boolean y ? ordered(x.compareTo(y)) : null;
    }

    private @Nullable Object onNumbers(Number a, Number b) {
        return switch (this) {
            case ADD -> Numbers.add(a, b);
            case SUBTRACT -> Numbers.subtract(a, b);
            case MULTIPLY -> Numbers.multiply(a, b);
            case DIVIDE -> Numbers.divide(a, b);
            case REMAINDER -> Numbers.remainder(a, b);
            case POW -> Numbers.power(a, b);
            case BIT -> Numbers.bit(a, b);
            case BIT_AND -> Numbers.bitAnd(a, b);
            case MIN -> Numbers.compare(a, b) <= 0 ? a : b;
            case MAX -> Numbers.compare(a, b) >= 0 ? a : b;
            default -> ordered(Numbers.compare(a, b));
        };
    }

    private @Nullable Object onTexts(String a, String b) {
        return switch (this) {
            case ADD -> a.length() + b.length() > MAX_TEXT ? null : a + b;
            case CONTAINS -> a.contains(b);
            case STARTS_WITH -> a.startsWith(b);
            case ENDS_WITH -> a.endsWith(b);
            default -> ordered(a.compareTo(b));
        };
    }

    private @Nullable Object ordered(int comparison) {
        return switch (this) {
            case EQUAL -> comparison == 0;
            case NOT_EQUAL -> comparison != 0;
            case LESS -> comparison < 0;
            case AT_MOST -> comparison <= 0;
            case GREATER -> comparison > 0;
            case AT_LEAST -> comparison >= 0;
            default -> null;
        };
    }
}
