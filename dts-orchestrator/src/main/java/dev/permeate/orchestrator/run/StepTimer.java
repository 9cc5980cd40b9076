package dev.permeate.orchestrator.run;

import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import dev.permeate.orchestrator.plan.Modes;
import dev.permeate.orchestrator.plc.Observation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How much of a run's step was left when it was last seen, which tells the PLC's own advance from the panel's.
 *
 * @param left in tenths of a second, whatever the PLC's timer counts in
 * @param read false while {@code left} is only the timer's start, assumed as the step began
 * @param pace tenths counted in a second. It is measured, since a simulator may run faster than the clock
 */
public record StepTimer(int mode, Instant time, long left, boolean read, double pace) {
    private static final long MILLIS_PER_TENTH = 100;
    private static final double TRUE_PACE = 10;
    private static final double SLACK_FACTOR = 1.5;
    private static final double SLACK_SECONDS = 0.3;

    static StepTimer entering(RunStep step, Instant earliest, @Nullable StepTimer previous) {
        double pace = previous == null ? TRUE_PACE : previous.pace;
        return new StepTimer(step.mode(), earliest, tenths(step, step.timerStart()), false, pace);
    }

    StepTimer after(RunStep step, Observation seen) {
        long reading = reading(step, seen);
        double seconds = secondsUntil(seen.time());
        if (reading < 0 || seconds < 0) {
            return this;
        }
        double measured = seconds == 0 ? pace : (left - reading - rounding(step)) / seconds;
        return new StepTimer(mode, seen.time(), reading, true, Math.max(measured, read ? TRUE_PACE : pace));
    }

    /** Whether the timer has gone up, as only that of a later run can have. */
    boolean rewound(RunStep step, Observation seen) {
        return read && left > 0 && reading(step, seen) > left;
    }

    /** Whether the timers alone can have taken the PLC from here to the step at that index, or past the last, by then. */
    boolean reaches(RunModel model, int index, Instant then) {
        int from = Modes.indexOf(model, mode);
        if (from < 0 || index <= from) {
            return false;
        }
        long needed = 0;
        for (RunStep step : model.steps().subList(from, index)) {
            if (step.timer() == null) {
                return false;
            }
            needed += step.mode() == mode ? left - rounding(step) : tenths(step, step.timerStart());
        }
        return needed <= pace * (secondsUntil(then) * SLACK_FACTOR + SLACK_SECONDS);
    }

    /** How many times faster than the clock the PLC runs. The measured pace scatters, so a little faster counts as 1. */
    public double speed() {
        return pace < TRUE_PACE * SLACK_FACTOR ? 1 : pace / TRUE_PACE;
    }

    /** When the timers alone will have taken the PLC to that step. A step with no timer counts as taking no time. */
    public Instant expectedAt(RunModel model, String stepName) {
        long tenths = 0;
        for (RunStep step : model.steps()
                .subList(Math.max(0, Modes.indexOf(model, mode)), model.steps().size())) {
            if (step.name().equals(stepName)) {
                break;
            }
            tenths += step.timer() == null ? 0 : step.mode() == mode ? left : tenths(step, step.timerStart());
        }
        return time.plusMillis(Math.round(tenths * MILLIS_PER_TENTH / speed()));
    }

    /** Negative if the timer is not running or was not read. */
    private static long reading(RunStep step, Observation seen) {
        return step.timer() != null
                        && seen.values().get(step.timer()) instanceof Number timer
                        && timer.longValue() <= step.timerStart()
                ? tenths(step, timer.longValue())
                : -1;
    }

    /** A timer that counts in whole seconds or minutes may show up to this many tenths more than are left. */
    private static long rounding(RunStep step) {
        return Math.max(0, tenths(step, 1) - 1);
    }

    private static long tenths(RunStep step, long counts) {
        return Math.floorDiv(step.duration(counts).toMillis(), MILLIS_PER_TENTH);
    }

    private double secondsUntil(Instant then) {
        return (then.toEpochMilli() - time.toEpochMilli()) / 1000.0;
    }
}
