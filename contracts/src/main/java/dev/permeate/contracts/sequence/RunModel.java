package dev.permeate.contracts.sequence;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How a watermaker's runs show in its tags.
 *
 * @param mode the scanned tag that holds the mode
 * @param modeRegister the tag through which sequences read and write it
 * @param idle the modes that end a run; the first is where a run normally ends
 * @param requested the mode between standby and the first step, which is no run yet
 * @param steps in the order that the PLC goes through them
 * @param pump the tag that must read off before a stop is done
 * @param changes classes of mode change; the first that matches counts
 * @param log the tags behind the run log and membrane health
 * @param flushStep the name of the step with which the flush begins; null if the watermaker does not flush
 */
public record RunModel(
        String mode,
        String modeRegister,
        List<Integer> idle,
        int requested,
        List<RunStep> steps,
        String pump,
        List<ChangeClass> changes,
        Log log,
        @Nullable String flushStep,
        MembraneThresholds membrane) {

    /** A model whose last step is the flush, with the default thresholds. */
    public RunModel(
            String mode,
            String modeRegister,
            List<Integer> idle,
            int requested,
            List<RunStep> steps,
            String pump,
            List<ChangeClass> changes,
            Log log) {
        this(
                mode,
                modeRegister,
                idle,
                requested,
                steps,
                pump,
                changes,
                log,
                steps.isEmpty() ? null : steps.get(steps.size() - 1).name(),
                MembraneThresholds.DEFAULT);
    }

    public record ChangeClass(String name, Set<Integer> from, Set<Integer> to) {}

    /**
     * @param step the name of the step in which water is made
     * @param feedPressure the pressure after the prefilter
     * @param temperature that of the feed water
     */
    public record Log(
            String step,
            String gallons,
            String tds,
            String flow,
            String pressure,
            @Nullable String feedPressure,
            @Nullable Thermometer temperature) {
        public Log(String step, String gallons, String tds, String flow, String pressure) {
            this(step, gallons, tds, flow, pressure, null, null);
        }
    }

    /** A tag that holds a temperature. */
    public record Thermometer(String tag, boolean fahrenheit) {
        public double celsius(double reading) {
            return fahrenheit ? (reading - 32) / 1.8 : reading;
        }
    }

    public Optional<RunStep> step(int inMode) {
        return steps.stream().filter(step -> step.mode() == inMode).findFirst();
    }

    /** The step with which the flush begins. */
    public Optional<RunStep> flush() {
        return steps.stream().filter(step -> step.name().equals(flushStep)).findFirst();
    }

    /** Whether the mode is that of the flush's first step or of a later one, which counts as a part of the flush. */
    public boolean isFlush(int inMode) {
        boolean flushBegun = false;
        for (RunStep step : steps) {
            flushBegun |= step.name().equals(flushStep);
            if (step.mode() == inMode) {
                return flushBegun;
            }
        }
        return false;
    }

    public String classify(int from, int to) {
        return changes.stream()
                .filter(change -> change.from().contains(from) && change.to().contains(to))
                .map(ChangeClass::name)
                .findFirst()
                .orElse("Mode_Change");
    }
}
