package dev.permeate.gateway.application.live;

import dev.permeate.contracts.message.Operation;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import org.jspecify.annotations.Nullable;

/**
 * The step that a run is in.
 *
 * @param progressPercent null for a step without a timer, or while the timer is not Good
 * @param secondsLeft null without a Good timer, and while the timer is not running
 */
public record StepView(
        String name,
        String label,
        @Nullable Integer progressPercent,
        @Nullable Double secondsLeft) {

    public static @Nullable StepView of(UnitReading reading, @Nullable Operation operation) {
        RunModel runs = reading.unit().profile().runs();
        Operation.Run run = operation == null ? null : operation.run();
        if (runs == null || run == null || run.ended() != null) {
            return null;
        }
        return runs.steps().stream()
                .filter(step -> step.name().equals(run.step()))
                .findFirst()
                .map(step -> of(step, reading.whole(step.timer())))
                .orElse(null);
    }

    private static StepView of(RunStep step, @Nullable Long timer) {
        return new StepView(
                step.name(),
                step.label(),
                timer == null ? null : step.progress(timer),
                timer == null || timer > step.timerStart()
                        ? null
                        : step.duration(timer).toMillis() / 1000.0);
    }
}
