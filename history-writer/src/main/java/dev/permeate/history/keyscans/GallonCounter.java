package dev.permeate.history.keyscans;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Finds the water that was made from a counter's readings, leaving out its resets and false readings. */
public final class GallonCounter {
    /** How many later readings can show that a reading was false. */
    static final int LOOK_AHEAD = 10;

    /** A greater rise between two scans is the counter being set. */
    private static final double MAX_GALLONS_PER_SCAN = 100;

    /** What that limit grows by during a gap in the scans. It is far more than any watermaker makes. */
    private static final double MAX_GALLONS_PER_SECOND = 10;

    /**
     * Water made between two readings.
     *
     * @param withoutGap whether the counter was scanned all the while
     */
    public record Rise(KeyScan from, KeyScan to, BigDecimal gallons, boolean withoutGap) {}

    private GallonCounter() {}

    /** @param scans in order of time */
    public static List<Rise> rises(List<KeyScan> scans) {
        List<KeyScan> readings =
                scans.stream().filter(scan -> scan.gallons() != null).toList();
        List<Rise> rises = new ArrayList<>();
        int accepted = 0;
        double limit = 0;
        boolean withoutGap = true;
        for (int i = 1; i < readings.size(); i++) {
            KeyScan from = readings.get(accepted);
            KeyScan to = readings.get(i);
            limit += limit(readings.get(i - 1), to);
            withoutGap &= to.follows(readings.get(i - 1));
            if (takenBack(readings, i, value(from), limit)) {
                continue;
            }
            // In decimal, so that 100.3 less 100.1 is 0.2.
            BigDecimal rise = BigDecimal.valueOf(value(to)).subtract(BigDecimal.valueOf(value(from)));
            if (rise.signum() > 0 && rise.doubleValue() <= limit) {
                rises.add(new Rise(from, to, rise, withoutGap));
            }
            accepted = i;
            limit = 0;
            withoutGap = true;
        }
        return rises;
    }

    /** Whether the counter stood or rose as water makes it, between two neighbouring readings. */
    static boolean plausible(KeyScan from, KeyScan to) {
        double rise = value(to) - value(from);
        return rise >= 0 && rise <= limit(from, to);
    }

    /** Whether one of the next readings goes on from the value before this one, as if this one had not been. */
    private static boolean takenBack(List<KeyScan> readings, int index, double before, double limitSoFar) {
        double value = value(readings.get(index));
        double limit = limitSoFar;
        for (int i = index + 1; i < readings.size() && i <= index + LOOK_AHEAD; i++) {
            double later = value(readings.get(i));
            limit += limit(readings.get(i - 1), readings.get(i));
            if (later >= before && later - before <= limit && (value < before || later < value)) {
                return true;
            }
        }
        return false;
    }

    private static double limit(KeyScan from, KeyScan to) {
        return to.follows(from)
                ? MAX_GALLONS_PER_SCAN * (to.skipped() + 1)
                : MAX_GALLONS_PER_SCAN + MAX_GALLONS_PER_SECOND * (to.time() - from.time()) / 1000;
    }

    private static double value(KeyScan reading) {
        return Objects.requireNonNull(reading.gallons());
    }
}
