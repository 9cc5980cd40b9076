package dev.permeate.history.runs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the orchestrator's events say of a run.
 *
 * @param ending null until its {@code ended} event comes
 */
record RunReport(
        String id,
        String user,
        String initiatedBy,
        long started,
        List<StepStart> steps,
        @Nullable LoggedEnding ending,
        RunCauses causes) {

    boolean endSeen() {
        return ending != null && ending.seen();
    }

    /** The last time at which an event shows it running. */
    long lastStep() {
        return steps.isEmpty() ? started : steps.get(steps.size() - 1).millis();
    }

    /**
     * This report with its times in rising order. A step back of the clock can leave them otherwise.
     *
     * @param order the steps' names, as the PLC goes through them; empty if that is not known
     */
    RunReport inOrder(List<String> order) {
        List<StepStart> sorted = new ArrayList<>(steps);
        sorted.sort(Comparator.comparing(StepStart::started));
        List<String> names = steps.stream().map(StepStart::name).distinct().toList();
        if (names.size() == steps.size() && order.containsAll(names)) {
            sorted.sort(Comparator.comparingInt(step -> order.indexOf(step.name())));
        }
        long latest = started;
        for (int i = 0; i < sorted.size(); i++) {
            latest = Math.max(latest, sorted.get(i).millis());
            sorted.set(i, StepStart.at(latest, sorted.get(i).name()));
        }
        return new RunReport(
                id, user, initiatedBy, started, sorted, ending == null ? null : ending.notBefore(latest), causes);
    }
}
