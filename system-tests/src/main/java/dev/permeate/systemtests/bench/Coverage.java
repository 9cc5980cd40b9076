package dev.permeate.systemtests.bench;

import java.util.List;
import java.util.Locale;

/** How many scans were due, at one a second, and how many of them are in history. */
record Coverage(long due, long stored) {
    static final Coverage NONE = new Coverage(0, 0);

    static final long PERIOD = 1000;

    /**
     * Counts the holes, not the rows, so that the extra scan after a write cannot make up for a lost one.
     *
     * @param times of one unit's scans in the range, in order, in milliseconds like the range's ends
     */
    static Coverage of(List<Long> times, long from, long to) {
        long due = Math.round((double) (to - from) / PERIOD);
        long missed = 0;
        long previous = from - PERIOD / 2;
        for (long time : times) {
            missed += missedIn(time - previous);
            previous = time;
        }
        missed += missedIn(to + PERIOD / 2 - previous);
        return new Coverage(due, Math.max(0, due - missed));
    }

    private static long missedIn(long gap) {
        return Math.max(0, (gap - PERIOD / 2 - 1) / PERIOD);
    }

    Coverage plus(Coverage other) {
        return new Coverage(due + other.due, stored + other.stored);
    }

    double percent() {
        return 100.0 * stored / due;
    }

    String summary() {
        return String.format(Locale.ROOT, "%,d of %,d", stored, due);
    }
}
