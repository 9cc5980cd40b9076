package dev.permeate.systemtests.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** How many scans were due, at one a second, and how many of them are in history. */
record Coverage(long due, long stored) {
    static final Coverage NONE = new Coverage(0, 0);

    static final long PERIOD = 1000;

    /**
     * Counts the holes, not the rows, so that the extra scan after a write cannot make up for a lost one.
     *
     * @param times of one unit's scans, in order, in milliseconds like the range's ends. Those just outside it show
     *     that a scan due at its very edge was not lost
     */
    static Coverage of(List<Long> times, long from, long to) {
        long due = Math.round((double) (to - from) / PERIOD);
        List<Long> marks = new ArrayList<>(times);
        if (times.isEmpty() || times.get(0) >= from) {
            marks.add(0, from - PERIOD / 2);
        }
        if (times.isEmpty() || times.get(times.size() - 1) < to) {
            marks.add(to + PERIOD / 2);
        }
        long missed = 0;
        for (int i = 1; i < marks.size(); i++) {
            for (long hole = marks.get(i - 1) + PERIOD; hole < marks.get(i) - PERIOD / 2; hole += PERIOD) {
                missed += hole >= from && hole < to ? 1 : 0;
            }
        }
        return new Coverage(due, Math.max(0, due - missed));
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
