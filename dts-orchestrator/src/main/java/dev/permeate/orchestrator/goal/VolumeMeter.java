package dev.permeate.orchestrator.goal;

import org.jspecify.annotations.Nullable;

/**
 * The water made in one run. It adds up the rises of the PLC's counter, but only those that the flowmeter bears out.
 * Where the counter falls, jumps or stands still, the flowmeter fills in. So a fault of the counter's neither ends a
 * run early nor lets it run on. All amounts are gallons.
 *
 * @param counted the sum of the rises that were believed
 * @param flowedUncounted what the flowmeter gave while the counter was not believed
 * @param doubt the latest rises, if they were not believed
 */
public record VolumeMeter(
        double counted,
        double flowedUncounted,
        Calibration calibration,
        SinceChange open,
        @Nullable Doubt doubt) {
    /** By how many times a rise may differ from the flow. It is more at first, as the flow may be corrected for temperature. */
    private static final double TOLERANCE = 2;

    private static final double TOLERANCE_AT_FIRST = 3;

    /** Two jumps may come in a row. This many rises at a like pace show that it is the flowmeter which is out. */
    private static final int RISES_THAT_CONVINCE = 3;

    /** The rise of the counter and the flow, over the times in which the two agreed. */
    public record Calibration(double counted, double flowed) {
        private static final double LEAST_COUNTED = 0.05;

        boolean known() {
            return counted >= LEAST_COUNTED && flowed > 0;
        }

        double ratio() {
            return known() ? counted / flowed : 1;
        }
    }

    /**
     * What has happened since the counter last changed.
     *
     * @param reading null until the counter has been read
     * @param mostFlowed more than {@code flowed} after a gap, in which production may have begun sooner than expected
     * @param seconds of production
     * @param watched it began with a rise that was believed and has had no gap, so its rise can be held to its flow
     */
    public record SinceChange(
            @Nullable Double reading, double flowed, double mostFlowed, double seconds, boolean watched) {
        private static final double FINE_STEP = 0.1;

        static SinceChange at(@Nullable Double reading, boolean watched) {
            return new SinceChange(reading, 0, 0, 0, watched);
        }

        /** How far behind a sound counter may be. It may count in whole gallons, and is a 32-bit float. */
        double step() {
            return reading == null
                    ? FINE_STEP
                    : (reading == Math.rint(reading) ? 1 : FINE_STEP) + Math.ulp(reading.floatValue());
        }
    }

    /** @param pace gallons a second in the last of the rises */
    public record Doubt(int rises, double gallons, double flowed, double pace) {}

    static VolumeMeter from(@Nullable Double reading) {
        return new VolumeMeter(0, 0, new Calibration(0, 0), SinceChange.at(reading, false), null);
    }

    public double gallons() {
        double ratio = calibration.ratio();
        return counted + ratio * flowedUncounted + Math.max(0, ratio * open.flowed - open.step());
    }

    /** @param unseenSeconds the length of the gap since the last scan; 0 if there was none */
    VolumeMeter afterFlow(double gallonsASecond, double seconds, double unseenSeconds) {
        SinceChange longer = new SinceChange(
                open.reading,
                open.flowed + gallonsASecond * seconds,
                open.mostFlowed + gallonsASecond * Math.max(seconds, unseenSeconds),
                open.seconds + seconds,
                open.watched && unseenSeconds == 0);
        return new VolumeMeter(counted, flowedUncounted, calibration, longer, doubt);
    }

    /** @param speed how much faster than the clock the PLC's timers run, as a simulator's may */
    VolumeMeter afterReading(double reading, double speed) {
        if (open.reading == null || reading < open.reading) {
            return new VolumeMeter(
                    counted, flowedUncounted + open.flowed, calibration, SinceChange.at(reading, false), null);
        }
        double rise = reading - open.reading;
        if (rise == 0) {
            return this;
        } else if (!agreesWithFlow(rise, speed) || likeTheLastDoubted(rise)) {
            return doubting(rise, reading);
        }
        Calibration better = open.watched && open.flowed > 0
                ? new Calibration(calibration.counted + rise, calibration.flowed + open.flowed)
                : calibration;
        return new VolumeMeter(counted + rise, flowedUncounted, better, SinceChange.at(reading, true), null);
    }

    private boolean agreesWithFlow(double rise, double speed) {
        double most =
                open.mostFlowed * (calibration.known() ? TOLERANCE * calibration.ratio() : TOLERANCE_AT_FIRST * speed);
        double least = open.watched ? open.flowed * calibration.ratio() / TOLERANCE_AT_FIRST : 0;
        return rise <= most + open.step() && rise >= least - open.step();
    }

    private boolean likeTheLastDoubted(double rise) {
        return doubt != null && paceOf(rise) > doubt.pace / TOLERANCE && paceOf(rise) < doubt.pace * TOLERANCE;
    }

    private double paceOf(double rise) {
        return open.seconds > 0 ? rise / open.seconds : 0;
    }

    private VolumeMeter doubting(double rise, double reading) {
        double pace = paceOf(rise);
        Doubt more = doubt != null && likeTheLastDoubted(rise)
                ? new Doubt(doubt.rises + 1, doubt.gallons + rise, doubt.flowed + open.flowed, pace)
                : new Doubt(1, rise, open.flowed, pace);
        double uncounted = flowedUncounted + open.flowed;
        SinceChange next = SinceChange.at(reading, false);
        if (more.rises < RISES_THAT_CONVINCE) {
            return new VolumeMeter(counted, uncounted, calibration, next, more);
        }
        return new VolumeMeter(
                counted + more.gallons,
                uncounted - more.flowed,
                new Calibration(more.gallons, more.flowed),
                next,
                null);
    }
}
