package dev.permeate.contracts.load;

import dev.permeate.contracts.expression.ValueKind;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.sequence.MembraneThresholds;
import dev.permeate.contracts.sequence.RunModel;
import dev.permeate.contracts.sequence.RunStep;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads how a watermaker's runs show in its tags. */
final class RunModelReader {
    private static final int MAX_ENTRIES = 100;
    private static final String NO_FLUSH = "none";

    private final ProfileNames names;
    private final UniqueNames stepNames = new UniqueNames();

    /** A mode means one thing: idle, requested, or one step. */
    private final UniqueNames meanings = new UniqueNames();

    RunModelReader(ProfileNames names) {
        this.names = names;
    }

    Optional<RunModel> read(YamlValue value) {
        return value.mapping(
                        "mode",
                        "mode_register",
                        "idle",
                        "requested",
                        "pump",
                        "steps",
                        "flush",
                        "changes",
                        "log",
                        "membrane")
                .flatMap(this::model);
    }

    private Optional<RunModel> model(YamlMapping entry) {
        String mode = numberTag(entry, "mode");
        String register =
                names.plcTag(entry.require("mode_register")).map(Tag::name).orElse("");
        List<Integer> idle = entry.require("idle").list(1, MAX_ENTRIES).stream()
                .map(this::distinctMode)
                .toList();
        int requested = distinctMode(entry.require("requested"));
        String pump = names.liveTag(entry.require("pump"), ValueKind.BOOL).orElse("");
        List<RunStep> steps = entry.require("steps").list(1, MAX_ENTRIES).stream()
                .flatMap(item -> item.mapping("name", "label", "mode", "timer", "timer_start", "timer_unit").stream())
                .map(this::step)
                .toList();
        List<RunModel.ChangeClass> changes = entry.get("changes").list(0, MAX_ENTRIES).stream()
                .flatMap(item -> item.mapping("name", "from", "to").stream())
                .map(change -> new RunModel.ChangeClass(
                        change.require("name").text().orElse(""),
                        modes(change.require("from")),
                        modes(change.require("to"))))
                .toList();
        List<String> order = steps.stream().map(RunStep::name).toList();
        MembraneThresholds membrane = entry.get("membrane")
                .mapping("clean_at", "recovered_within", "baseline_within", "baseline_runs")
                .map(RunModelReader::membrane)
                .orElse(MembraneThresholds.DEFAULT);
        return entry.require("log")
                .mapping("step", "gallons", "tds", "flow", "pressure", "feed_pressure", "temperature")
                .map(log -> log(log, order))
                .map(log -> new RunModel(
                        mode,
                        register,
                        idle,
                        requested,
                        steps,
                        pump,
                        changes,
                        log,
                        flush(entry.get("flush"), order, log),
                        membrane));
    }

    private RunStep step(YamlMapping entry) {
        String name = stepNames.id(entry.require("name")).orElse("");
        boolean timed = entry.has("timer") || entry.has("timer_start") || entry.has("timer_unit");
        return new RunStep(
                name,
                entry.get("label").text().orElse(name),
                distinctMode(entry.require("mode")),
                timed ? numberTag(entry, "timer") : null,
                timed
                        ? entry.require("timer_start")
                                .integer(1, Integer.MAX_VALUE)
                                .orElse(1)
                        : 0,
                entry.get("timer_unit")
                        .duration(Duration.ofMillis(1), Duration.ofHours(1))
                        .orElse(RunStep.DEFAULT_TIMER_UNIT));
    }

    private static @Nullable String flush(YamlValue value, List<String> order, RunModel.Log log) {
        String name = value.text().orElse(null);
        if (name == null) {
            return order.isEmpty() ? null : order.get(order.size() - 1);
        }
        if (name.equalsIgnoreCase(NO_FLUSH) && !order.contains(name)) {
            return null;
        }
        if (isStep(value, name, order) && order.indexOf(name) <= order.indexOf(log.step())) {
            value.fault(
                    "the flush must come after " + Spelling.quote(log.step()) + ", the step in which water is made");
        }
        return name;
    }

    private static MembraneThresholds membrane(YamlMapping entry) {
        MembraneThresholds usual = MembraneThresholds.DEFAULT;
        MembraneThresholds read = new MembraneThresholds(
                percent(entry.get("clean_at"), usual.cleanAtPercent()),
                percent(entry.get("recovered_within"), usual.recoveredWithinPercent()),
                percent(entry.get("baseline_within"), usual.baselineWithinPercent()),
                entry.get("baseline_runs").integer(1, MAX_ENTRIES).orElse(usual.baselineRuns()));
        boolean ordered = read.baselineWithinPercent() <= read.recoveredWithinPercent()
                && read.recoveredWithinPercent() < read.cleanAtPercent();
        if (!ordered && entry.isSound()) {
            entry.fault("expected baseline_within (" + read.baselineWithinPercent()
                    + ") to be at most recovered_within (" + read.recoveredWithinPercent()
                    + "), and that to be less than clean_at (" + read.cleanAtPercent() + ")");
        }
        return read;
    }

    private static double percent(YamlValue value, double usual) {
        double percent = value.decimal().map(BigDecimal::doubleValue).orElse(usual);
        if (percent < 0 || percent >= 100) {
            value.fault("expected a fall in percent, from 0 to less than 100");
        }
        return percent;
    }

    /** Reports a fault if it is not. */
    private static boolean isStep(YamlValue value, String name, List<String> order) {
        if (!order.contains(name)) {
            value.fault("unknown step " + Spelling.quote(name) + Spelling.hint(name, order));
        }
        return order.contains(name);
    }

    private RunModel.Log log(YamlMapping entry, List<String> order) {
        Optional<String> step = entry.require("step").text().filter(name -> isStep(entry.get("step"), name, order));
        return new RunModel.Log(
                step.orElse(""),
                numberTag(entry, "gallons"),
                numberTag(entry, "tds"),
                numberTag(entry, "flow"),
                numberTag(entry, "pressure"),
                names.liveTag(entry.get("feed_pressure"), ValueKind.NUMBER).orElse(null),
                thermometer(entry.get("temperature")).orElse(null));
    }

    private Optional<RunModel.Thermometer> thermometer(YamlValue value) {
        return names.liveTag(value, ValueKind.NUMBER)
                .flatMap(name -> unitOf(name)
                        .flatMap(unit -> unit.matches("°?[CF]")
                                ? Optional.of(new RunModel.Thermometer(name, unit.endsWith("F")))
                                : value.refuse(Spelling.quote(name) + " needs the unit °C or °F")));
    }

    private Optional<String> unitOf(String tag) {
        return Optional.ofNullable(names.tags().get(tag))
                .map(Tag::unit)
                .or(() -> Optional.ofNullable(names.derived().get(tag)).map(DerivedTag::unit));
    }

    private String numberTag(YamlMapping entry, String key) {
        return names.liveTag(entry.require(key), ValueKind.NUMBER).orElse("");
    }

    private int distinctMode(YamlValue value) {
        return mode(value).filter(mode -> meanings.claim("mode " + mode, value)).orElse(0);
    }

    private static Set<Integer> modes(YamlValue list) {
        return list.list(1, MAX_ENTRIES).stream()
                .flatMap(item -> mode(item).stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    private static Optional<Integer> mode(YamlValue value) {
        return value.integer(Short.MIN_VALUE, Integer.MAX_VALUE);
    }
}
