package dev.permeate.contracts.history;

import com.fasterxml.jackson.annotation.JsonIgnore;

/** A stretch of time in milliseconds since 1970, with its start and without its end. */
public record Span(long from, long to) {
    public static final long MINUTE = 60_000;
    public static final long HOUR = 60 * MINUTE;

    /** The years 1 to 9999. */
    public static final Span ALL = new Span(-62_135_596_800_000L, 253_402_300_799_999L);

    public static long floor(long time, long step) {
        return time - Math.floorMod(time, step);
    }

    public static long ceil(long time, long step) {
        return floor(time + step - 1, step);
    }

    @JsonIgnore
    public boolean isEmpty() {
        return to <= from;
    }

    public long length() {
        return to - from;
    }

    public boolean contains(long time) {
        return time >= from && time < to;
    }

    /** The shortest span that holds both. */
    public Span with(Span other) {
        return new Span(Math.min(from, other.from), Math.max(to, other.to));
    }

    /** The part of this span that lies within the other. */
    public Span within(Span other) {
        return new Span(Math.max(from, other.from), Math.min(to, other.to));
    }
}
