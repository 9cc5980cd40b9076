package dev.permeate.contracts.expression;

import dev.permeate.contracts.profile.TagType;

/** What an expression or a name stands for. Whole and decimal numbers are one kind, so they mix freely. */
public enum ValueKind {
    BOOL("true or false"),
    NUMBER("a number"),
    TEXT("text"),
    /** The kind of something that already has a fault. It fits everywhere, so that one mistake gives one fault. */
    UNKNOWN("anything");

    private final String description;

    ValueKind(String description) {
        this.description = description;
    }

    /** Of a tag's or parameter's value. A duration counts as its seconds. */
    public static ValueKind ofValue(Object value) {
        if (value instanceof Boolean) {
            return BOOL;
        }
        return value instanceof String ? TEXT : NUMBER;
    }

    public static ValueKind of(TagType type) {
        return switch (type) {
            case BOOL -> BOOL;
            case STRING -> TEXT;
            default -> NUMBER;
        };
    }

    public boolean fits(ValueKind other) {
        return this == other || this == UNKNOWN || other == UNKNOWN;
    }

    public String description() {
        return description;
    }
}
