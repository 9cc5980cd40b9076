package dev.permeate.simulator;

/** The fresh-water tank. It is small, so that a demo fills it in minutes. The PLC knows nothing of it. */
final class Tank {
    private static final double GALLONS = 14;
    private static final double DRAW_GPM = 0.05;

    /** The crew draws no water below this level, so a demo that is left running never shows an empty tank. */
    private static final double RESERVE_PERCENT = 40;

    private double percent = 55;

    /** What does not fit overflows. */
    void pass(double seconds, double gallonsIn) {
        double filled = percent + 100 * gallonsIn / GALLONS;
        double drawn = 100 * DRAW_GPM * seconds / 60 / GALLONS;
        percent = Math.min(100, Math.max(Math.min(filled, RESERVE_PERCENT), filled - drawn));
    }

    double percent() {
        return percent;
    }

    void setPercent(double level) {
        percent = level;
    }
}
