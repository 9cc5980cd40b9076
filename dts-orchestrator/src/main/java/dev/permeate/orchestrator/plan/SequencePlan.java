package dev.permeate.orchestrator.plan;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import dev.permeate.contracts.sequence.Sequence;
import dev.permeate.contracts.sequence.Step;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One of a profile's sequences as it applies to a unit, and what can be worked out from it before it runs. */
public record SequencePlan(Unit unit, Sequence sequence) {
    /** A flush that the profile has no sequence for runs those of the start. */
    public static List<Sequence> sequences(Unit unit, String command) {
        String name = command.equals(Command.FLUSH) && unit.profile().flushesByStartAndStop() ? Command.START : command;
        return unit.profile().sequences().stream()
                .filter(sequence -> sequence.command().equals(name))
                .toList();
    }

    /** Empty once the fleet's files have been changed in a way that alters what the sequence would do. */
    public static Optional<SequencePlan> find(Unit unit, String command, String fingerprint) {
        return sequences(unit, command).stream()
                .map(sequence -> new SequencePlan(unit, sequence))
                .filter(plan -> Fingerprints.matches(unit, plan.sequence(), fingerprint))
                .findFirst();
    }

    public List<Step> steps() {
        return sequence.steps();
    }

    /** What the {@code wait_until} or {@code read} step at that index must read. */
    public List<String> tagsToRead(int index) {
        return steps().get(index) instanceof Step.WaitUntil wait
                ? Conditions.tagsOf(unit.profile(), Arrays.asList(wait.condition(), wait.guard()))
                : Conditions.tagsOf(unit.profile(), List.of(((Step.Read) steps().get(index)).expect()));
    }

    /** The modes that the write or pulse at that index may bring about: the one it writes, or those that later steps aim at. */
    public List<Integer> modesAfter(int index) {
        RunModel model = unit.profile().runs();
        if (model == null) {
            return List.of();
        }
        Set<Integer> modes = new TreeSet<>();
        boolean writesMode = modeWritten(model, steps().get(index)) != null;
        for (Step step : steps().subList(index, writesMode ? index + 1 : steps().size())) {
            Integer written = modeWritten(model, step);
            if (written != null) {
                modes.addAll(Modes.idle(model, written) ? model.idle() : List.of(written));
            } else if (step instanceof Step.WaitUntil wait) {
                modes.addAll(modesAwaited(model, wait));
            }
        }
        return List.copyOf(modes);
    }

    /** The mode in which the sequence leaves the unit, if it says. */
    public @Nullable Integer targetMode() {
        RunModel model = unit.profile().runs();
        Integer target = null;
        for (Step step : steps()) {
            Integer written = model == null ? null : modeWritten(model, step);
            if (written != null) {
                target = written;
            } else if (model != null && step instanceof Step.WaitUntil wait) {
                target = modesAwaited(model, wait).stream().findFirst().orElse(target);
            }
        }
        return target;
    }

    private static @Nullable Integer modeWritten(RunModel model, Step step) {
        return step instanceof Step.Write write
                        && write.tag().equals(model.modeRegister())
                        && write.value() instanceof Number mode
                ? mode.intValue()
                : null;
    }

    private List<Integer> modesAwaited(RunModel model, Step.WaitUntil wait) {
        return model.steps().stream()
                .map(RunStep::mode)
                .filter(mode -> Conditions.holds(wait.condition(), Modes.scopeIn(unit, model, mode)))
                .toList();
    }

    /** The longest that the steps from that index on may spend holding and waiting. */
    public Duration lengthFrom(int index) {
        Duration length = Duration.ZERO;
        for (Step step : steps().subList(index, steps().size())) {
            if (step instanceof Step.Pulse pulse) {
                length = length.plus(pulse.hold());
            } else if (step instanceof Step.Wait wait) {
                length = length.plus(wait.duration());
            } else if (step instanceof Step.WaitUntil wait) {
                length = length.plus(wait.timeout());
            }
        }
        return length;
    }
}
