package dev.permeate.gateway.rest.v2;

import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.Durations;
import dev.permeate.contracts.profile.DerivedTag;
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
 * @param runs null unless it is a watermaker
 */
record ProfileView(
        String id,
        boolean watermaker,
        List<TagView> tags,
        List<CommandView> commands,
        List<RunStepView> steps,
        @Nullable RunsView runs,
        Map<String, Object> parameters) {

    /**
     * @param type null for a derived tag
     * @param write the role that may write it; null if callers cannot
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
            boolean derived) {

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
                    false);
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
                    true);
        }
    }

    record CommandView(String name, String label) {}

    /** How a scan shows what the unit is doing, with no help from the orchestrator. */
    record RunsView(String modeTag, List<Integer> idleModes, String pumpTag) {}

    /** @param seconds null for a step that lasts until it is stopped */
    record RunStepView(
            String name,
            String label,
            int mode,
            @Nullable String timer,
            @Nullable Double seconds) {
        static RunStepView of(RunStep step) {
            Double seconds = step.timer() == null
                    ? null
                    : step.duration(step.timerStart()).toMillis() / 1000.0;
            return new RunStepView(step.name(), step.label(), step.mode(), step.timer(), seconds);
        }
    }

    static ProfileView of(Unit unit) {
        Profile profile = unit.profile();
        RunModel runs = profile.runs();
        List<TagView> tags = Stream.concat(
                        profile.tags().values().stream().map(TagView::of),
                        profile.derived().values().stream().map(TagView::of))
                .toList();
        Map<String, CommandView> commands = new LinkedHashMap<>();
        for (Sequence sequence : profile.sequences()) {
            commands.putIfAbsent(sequence.command(), new CommandView(sequence.command(), sequence.label()));
        }
        Map<String, Object> parameters = new LinkedHashMap<>(unit.parameters());
        parameters.replaceAll((name, value) -> value instanceof Duration duration ? Durations.format(duration) : value);
        List<RunStepView> steps = runs == null
                ? List.of()
                : runs.steps().stream().map(RunStepView::of).toList();
        RunsView signs = runs == null ? null : new RunsView(runs.mode(), runs.idle(), runs.pump());
        return new ProfileView(
                profile.id(), runs != null, tags, List.copyOf(commands.values()), steps, signs, parameters);
    }
}
