package dev.permeate.history.retention;

import dev.permeate.contracts.history.Span;
import java.util.ArrayList;
import java.util.List;

/**
 * How the clock has gone while the service watched it. A clock that was set forward cannot be told from a service that
 * was off, so neither makes a record older: only time that was seen to pass does.
 *
 * @param now the clock's last reading
 * @param leaps in the order in which they happened
 */
record ClockHistory(long now, List<Leap> leaps) {
    /** A smaller leap is ignored, since records are kept for days. */
    private static final long LEAST_LEAP = Span.HOUR;

    /** Two readings of the clock in a row. {@code to} is the earlier time if the clock was set back. */
    record Leap(long from, long to) {}

    /** This history with another reading of the clock added. */
    ClockHistory at(long reading) {
        if (Math.abs(reading - now) <= LEAST_LEAP) {
            return new ClockHistory(reading, leaps);
        }
        List<Leap> all = new ArrayList<>(leaps);
        all.add(new Leap(now, reading));
        return new ClockHistory(reading, all);
    }

    /** The time before which every record is at least this old. */
    long ago(long age) {
        long time = now - age;
        long earliest = time;
        for (int i = leaps.size() - 1; i >= 0 && time < leaps.get(i).to(); i--) {
            Leap leap = leaps.get(i);
            // Whatever was stored since the leap is younger than the age, so it must be kept too.
            earliest = Math.min(earliest, leap.to());
            time += leap.from() - leap.to();
        }
        return Math.min(earliest, time);
    }

    /** The latest time that the clock has shown. */
    long latest() {
        return leaps.stream().mapToLong(Leap::from).reduce(now, Math::max);
    }
}
