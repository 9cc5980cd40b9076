package dev.permeate.orchestrator.run;

import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.orchestrator.plan.Modes;
import dev.permeate.orchestrator.plc.Observation;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;

/** Whether an observation shows the run that was under way at the last one. The PLC does not number its runs. */
enum RunContinuity {
    SAME,
    /** It may be a later run. The log takes it for one; a stop goes ahead unless the gap was long. */
    UNCLEAR,
    /** The run has ended in between. */
    ENDED;

    /** The flow varies, so a counter that is short by less than this part of a gap shows no pause. */
    private static final double FLOW_VARIES_BY = 0.15;

    private static final double LEAST_PAUSE_SECONDS = 2;

    /** What a read must hold, beyond the mode and the pump, if it may be the first to show that run after a gap. */
    static Stream<String> tagsToRead(RunModel model, Run run) {
        return Modes.stepNamed(model, run.step()).stream()
                .flatMap(step -> Modes.producing(model, step.mode())
                        ? Stream.of(model.log().gallons(), model.log().flow())
                        : Stream.ofNullable(step.timer()));
    }

    static RunContinuity of(RunModel model, LastObservation last, int mode, Observation seen, boolean afterGap) {
        StepTimer timer = Objects.requireNonNull(last.timer());
        if (wentBackwards(model, timer, mode, seen, afterGap)) {
            return ENDED;
        }
        if (!afterGap) {
            return SAME;
        }
        Duration gap = Duration.between(last.time(), seen.time());
        Duration longestForOneRun = Modes.turnaround(model).plus(LastObservation.STORED_EVERY);
        RunContinuity byLength = gap.compareTo(longestForOneRun) > 0 ? UNCLEAR : SAME;
        boolean otherScreen = Modes.indexOf(model, mode) < 0;
        if (!Modes.producing(model, timer.mode()) || !(otherScreen || mode == timer.mode())) {
            return byLength;
        }
        if (seen.pumpOff(model)) {
            // A stop's pulse may halt the pump while the mode stays, and then the counter is short in the same run.
            return otherScreen ? ENDED : byLength;
        }
        WaterCount water = last.water();
        Double gallons = seen.number(model.log().gallons());
        if (water == null || gallons == null) {
            return byLength;
        }
        WaterCount.Shortfall shortfall = water.shortfall(seen.time(), gallons);
        double flowShare = water.shareOfFullFlow(seen.number(model.log().flow()));
        return shortfall == null ? byLength : byCounter(model, shortfall, flowShare, gap, byLength);
    }

    /** A run never goes back to an earlier step or timer value. A unit that seems to have has been through standby. */
    private static boolean wentBackwards(RunModel model, StepTimer last, int mode, Observation seen, boolean afterGap) {
        int was = Modes.indexOf(model, last.mode());
        int index = Modes.indexOf(model, mode);
        if (mode == model.requested()) {
            return seen.pumpOff(model) && (afterGap || model.isFlush(last.mode()));
        }
        if (index >= 0 && index == was) {
            return afterGap && last.rewound(model.steps().get(index), seen);
        }
        return index >= 0 && index < was && (index == 0 || afterGap);
    }

    /**
     * No water is made between two runs, so the counter falls short by that pause. It does so too in a run whose flow has
     * failed, and that run must still be stopped.
     *
     * @param flowShare how much is left of the flow, from 0 to 1
     */
    private static RunContinuity byCounter(
            RunModel model, WaterCount.Shortfall shortfall, double flowShare, Duration gap, RunContinuity otherwise) {
        double gapSeconds = gap.toMillis() / 1000.0;
        double usualPause = Modes.turnaround(model).toMillis() / 1000.0;
        double leastPause = Math.max(LEAST_PAUSE_SECONDS, Math.min(FLOW_VARIES_BY * gapSeconds, usualPause / 2));
        double surelyShort = shortfall.seconds() - shortfall.error();
        if (surelyShort > leastPause) {
            double produced = Math.max(0, gapSeconds - surelyShort);
            return produced < flowShare * gapSeconds / 2 ? ENDED : UNCLEAR;
        }
        return Math.abs(shortfall.seconds()) + shortfall.error() < usualPause / 2 ? SAME : otherwise;
    }
}
