package dev.permeate.orchestrator.plan;

import dev.permeate.contracts.expression.Scope;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Operation.Run;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** What a mode means in a profile's runs. */
public final class Modes {
    private Modes() {}

    /** The place of the mode's step in a run, or -1 if it is no step. */
    public static int indexOf(RunModel model, int mode) {
        for (int index = 0; index < model.steps().size(); index++) {
            if (model.steps().get(index).mode() == mode) {
                return index;
            }
        }
        return -1;
    }

    public static boolean idle(RunModel model, int mode) {
        return model.idle().contains(mode);
    }

    public static Optional<RunStep> stepNamed(RunModel model, String name) {
        return model.steps().stream().filter(step -> step.name().equals(name)).findFirst();
    }

    /** Whether the run has reached its flush, whatever screen the panel shows. */
    public static boolean flushing(RunModel model, Run run) {
        return stepNamed(model, run.step())
                .filter(step -> model.isFlush(step.mode()))
                .isPresent();
    }

    public static boolean producing(RunModel model, int mode) {
        return model.step(mode)
                .filter(step -> step.name().equals(model.log().step()))
                .isPresent();
    }

    /** How long the PLC takes by itself to finish one run and get to the same point of the next. */
    public static Duration turnaround(RunModel model) {
        long millis = 0;
        for (RunStep step : model.steps()) {
            millis +=
                    step.timer() == null ? 0 : step.duration(step.timerStart()).toMillis();
        }
        return Duration.ofMillis(millis);
    }

    /** A scope in which nothing is known but the mode and the unit's parameters. */
    public static Scope scopeIn(Unit unit, RunModel model, int mode) {
        Scope parameters = Scope.of(Map.of(), unit.parameters());
        return name -> name.equals(model.mode()) || name.equals(model.modeRegister())
                ? (Object) (long) mode
                : parameters.value(name);
    }

    /** Such as "mode 7 (DTS Running)". */
    public static String describe(Unit unit, RunModel model, int mode) {
        Tag tag = unit.profile().tags().get(model.mode());
        String label = tag == null ? null : tag.states().get((long) mode);
        return "mode " + mode + (label == null ? "" : " (" + label + ")");
    }
}
