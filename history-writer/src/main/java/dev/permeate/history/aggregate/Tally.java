package dev.permeate.history.aggregate;

import dev.permeate.contracts.history.Aggregate;
import dev.permeate.contracts.message.Status;
import dev.permeate.history.packing.Cells;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The Good values of one tag in one bucket. Samples, holds and other tallies may be added in any order. */
public final class Tally {
    /** How many cells {@link #write} fills. */
    static final int CELLS = 7;

    /** A power of two, so exact, and small enough that no sum of weighted doubles overflows. */
    private static final double WEIGHT_SCALE = 0x1p-48;

    private long count;
    private Object min = Status.BAD_NOT_SUPPORTED;
    private Object max = Status.BAD_NOT_SUPPORTED;
    private Object first = Status.BAD_NO_DATA;
    private Object last = Status.BAD_NO_DATA;
    private long firstAt = Long.MAX_VALUE;
    private long lastAt = Long.MIN_VALUE;

    // The mean is summed as deviations from the first value, so that a constant averages to exactly itself.
    private long heldMillis;
    private double base;
    private double halfDeviations;

    private long skippedMillis;

    /** Counts a value that was scanned within the bucket. */
    void sample(long time, Object value) {
        count++;
        order(time, value, value);
        widen(value, value);
    }

    /** Adds the time for which a value stood within the bucket. It may have been scanned earlier. */
    void hold(Object value, long millis) {
        if (!isNumber(value)) {
            return;
        }
        double number = toDouble(value);
        if (heldMillis == 0) {
            base = number;
        }
        heldMillis += millis;
        halfDeviations += (number / 2 - base / 2) * (millis * WEIGHT_SCALE);
    }

    /** Adds a time for which a {@link Sentinel} stood: the tag was read, but had no value to count. */
    void skip(long millis) {
        skippedMillis += millis;
    }

    /** Adds a tally of some other time. */
    public void add(Tally other) {
        hold(other.mean(), other.heldMillis);
        skip(other.skippedMillis);
        if (other.count > 0) {
            count += other.count;
            order(other.firstAt, other.first, other.first);
            order(other.lastAt, other.last, other.last);
            widen(other.min, other.max);
        }
    }

    public long count() {
        return count;
    }

    boolean isEmpty() {
        return count == 0 && heldMillis == 0;
    }

    /** For how long it had a number. */
    public long heldMillis() {
        return heldMillis;
    }

    /** For how much of a bucket of this length the tag had no Good value. Null for a string, whose time is not kept. */
    public @Nullable Long missingMillis(long length) {
        return last instanceof String ? null : Math.max(0, length - heldMillis - skippedMillis);
    }

    /** A value, or the {@link Status} that says why there is none. */
    public Object get(Aggregate aggregate) {
        if (count == 0) {
            return Status.BAD_NO_DATA;
        }
        return switch (aggregate) {
            case AVG -> mean();
            case MIN -> min;
            case MAX -> max;
            case COUNT -> count;
            case FIRST -> first;
            case LAST -> last;
        };
    }

    void write(Object[] cells, int at) {
        Object[] own = {count, heldMillis, mean(), min, max, first, last};
        System.arraycopy(own, 0, cells, at, CELLS);
    }

    /** Adds a minute's stored tally, as {@link #write} wrote it. The time is that minute's start. */
    void addWritten(Cells cells, int at, long time) {
        long samples = (Long) cells.get(at);
        hold(cells.get(at + 2), (Long) cells.get(at + 1));
        if (samples > 0) {
            count += samples;
            widen(cells.get(at + 3), cells.get(at + 4));
            order(time, cells.get(at + 5), cells.get(at + 6));
        }
    }

    private Object mean() {
        if (heldMillis == 0) {
            return Status.BAD_NOT_SUPPORTED;
        }
        double half = halfDeviations / (heldMillis * WEIGHT_SCALE);
        return Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, base + half + half));
    }

    private void order(long time, Object earliest, Object latest) {
        if (time < firstAt) {
            firstAt = time;
            first = earliest;
        }
        if (time >= lastAt) {
            lastAt = time;
            last = latest;
        }
    }

    private void widen(Object low, Object high) {
        if (!isNumber(low)) {
            return;
        }
        if (min instanceof Status || compare(low, min) < 0) {
            min = low;
        }
        if (max instanceof Status || compare(high, max) > 0) {
            max = high;
        }
    }

    private static boolean isNumber(Object value) {
        return value instanceof Number || value instanceof Boolean;
    }

    private static double toDouble(Object value) {
        return value instanceof Number number ? number.doubleValue() : (Boolean) value ? 1 : 0;
    }

    /** Exact also for whole numbers that round to the same double. */
    static int compare(Object a, Object b) {
        int rough = Double.compare(toDouble(a), toDouble(b));
        return rough != 0 || a.equals(b) ? rough : exact(a).compareTo(exact(b));
    }

    private static BigDecimal exact(Object value) {
        return value instanceof Long || value instanceof BigInteger
                ? new BigDecimal(value.toString())
                : new BigDecimal(toDouble(value));
    }
}
