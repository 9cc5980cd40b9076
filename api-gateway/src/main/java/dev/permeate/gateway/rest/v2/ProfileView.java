package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.automation.TargetRules;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.message.Command;
import dev.permeate.contracts.message.RunTarget;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.MaintenanceItem;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.profile.TagType;
import dev.permeate.contracts.profile.WriteClass;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import dev.permeate.contracts.sequence.Sequence;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a client needs to draw a unit and offer its controls.
 *
 * @param commands besides cancel, which every unit takes
 * @param targets what the target of a run may name; empty if its runs cannot have one
 * @param runs null unless it is a watermaker
 * @param maintenance the ids of its maintenance items
 */
record ProfileView(
        String id,
        boolean watermaker,
        List<TagView> tags,
        List<ProfileCommand> commands,
        List<String> targets,
        List<RunStepView> steps,
        @Nullable RunModelView runs,
        Map<String, Object> parameters,
        List<String> maintenance) {

    /**
     * @param type null for a derived tag
     * @param states a label for each value
     * @param write the role that may write it; null if callers cannot
     * @param scanned whether snapshots have it
     * @param input null unless it is one of this unit's inputs
     */
    record TagView(
            String name,
            String label,
            String description,
            String unit,
            String group,
            @Nullable TagType type,
            Map<Long, String> states,
            @Nullable WriteClass write,
            @Nullable BigDecimal min,
            @Nullable BigDecimal max,
            boolean scanned,
            boolean derived,
            @Nullable InputView input) {

        static TagView of(Tag tag) {
            WriteClass write = tag.write() == WriteClass.SEQUENCE ? null : tag.write();
            return new TagView(
                    tag.name(),
                    tag.label(),
                    tag.description(),
                    tag.unit(),
                    tag.group(),
                    tag.type(),
                    tag.states(),
                    write,
                    tag.min(),
                    tag.max(),
                    tag.scan(),
                    false,
                    null);
        }

        static TagView of(DerivedTag tag) {
            return new TagView(
                    tag.name(),
                    tag.label(),
                    tag.description(),
                    tag.unit(),
                    tag.group(),
                    null,
                    Map.of(),
                    null,
                    null,
                    null,
                    true,
                    true,
                    null);
        }

        static TagView of(Input input) {
            String name = input.name();
            String label =
                    Character.toUpperCase(name.charAt(0)) + name.substring(1).replace('_', ' ');
            InputView view = new InputView(
                    input.staleAfter().toMillis(),
                    input.from() == null ? null : input.from().text());
            return new TagView(
                    name,
                    label,
                    "",
                    input.unit(),
                    "inputs",
                    TagType.FLOAT64,
                    Map.of(),
                    null,
                    null,
                    null,
                    true,
                    false,
                    view);
        }
    }

    /** @param from such as unit:day-tank/Level; null if callers send its values */
    record InputView(long staleAfterMs, @Nullable String from) {}

    record ProfileCommand(String name, String label) {}

    /**
     * How a scan shows what a watermaker is doing, and when its membrane needs cleaning.
     *
     * @param idleModes the modes that end a run
     * @param pumpTag the tag that must read off before a stop is done
     * @param cleanAtPercent cleaning is advised when the flow per PSI has fallen this far below the baseline
     */
    record RunModelView(String modeTag, List<Integer> idleModes, String pumpTag, double cleanAtPercent) {
        static RunModelView of(RunModel runs) {
            return new RunModelView(
                    runs.mode(), runs.idle(), runs.pump(), runs.membrane().cleanAtPercent());
        }
    }

    /**
     * @param timer the tag that counts it down
     * @param timerUnitMs how long one count of that tag lasts; null without a timer
     * @param seconds null for a step that lasts until it is stopped
     * @param flush whether it is a part of the fresh-water flush, which may have several steps or none
     */
    record RunStepView(
            String name,
            String label,
            int mode,
            @Nullable String timer,
            @Nullable Long timerUnitMs,
            @Nullable Double seconds,
            boolean flush) {
        static RunStepView of(RunStep step, RunModel runs) {
            boolean timed = step.timer() != null;
            return new RunStepView(
                    step.name(),
                    step.label(),
                    step.mode(),
                    step.timer(),
                    timed ? step.timerUnit().toMillis() : null,
                    timed ? step.duration(step.timerStart()).toMillis() / 1000.0 : null,
                    runs.isFlush(step.mode()));
        }
    }

    static ProfileView of(Unit unit) {
        Profile profile = unit.profile();
        RunModel runs = profile.runs();
        List<TagView> tags = Stream.of(
                        profile.tags().values().stream().map(TagView::of),
                        profile.derived().values().stream().map(TagView::of),
                        unit.inputs().values().stream().map(TagView::of))
                .flatMap(views -> views)
                .toList();
        Map<String, ProfileCommand> commands = new LinkedHashMap<>();
        for (Sequence sequence : profile.sequences()) {
            commands.putIfAbsent(sequence.command(), new ProfileCommand(sequence.command(), sequence.label()));
        }
        if (profile.flushesByStartAndStop()) {
            commands.put(Command.FLUSH, new ProfileCommand(Command.FLUSH, "Flush"));
        }
        Map<String, Object> parameters = new LinkedHashMap<>(unit.parameters());
        parameters.replaceAll((name, value) -> value instanceof Duration duration ? Durations.format(duration) : value);
        List<RunStepView> steps = runs == null
                ? List.of()
                : runs.steps().stream().map(step -> RunStepView.of(step, runs)).toList();
        RunModelView model = runs == null ? null : RunModelView.of(runs);
        return new ProfileView(
                profile.id(),
                runs != null,
                tags,
                List.copyOf(commands.values()),
                targets(unit),
                steps,
                model,
                parameters,
                profile.maintenance().stream().map(MaintenanceItem::id).toList());
    }

    private static List<String> targets(Unit unit) {
        if (!unit.profile().stopsRuns()) {
            return List.of();
        }
        return TargetRules.levelUnit(unit).isPresent()
                ? List.of("litres", "gallons", "duration", RunTarget.TANK_LEVEL)
                : List.of("litres", "gallons", "duration");
    }
}
