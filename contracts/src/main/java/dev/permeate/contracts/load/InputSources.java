package dev.permeate.contracts.load;

import dev.permeate.contracts.expression.CelExpression;
import dev.permeate.contracts.expression.ValueKind;
import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.DerivedTag;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks each input's {@code from} against the unit that it names. A source must rest on its own PLC alone. That rules
 * out cycles, and chains, along which an old value would pass for a new one.
 */
final class InputSources {
    private record Reference(String unit, Input input, Input.Source source, YamlValue where) {}

    /** @param input one of the inputs that it is computed from, if there is any */
    private record Origin(ValueKind kind, @Nullable String input) {}

    private final List<Reference> references = new ArrayList<>();
    private final Map<String, Map<String, Origin>> derivedByProfile = new HashMap<>();

    void add(String unit, Input input, Input.Source source, YamlValue where) {
        references.add(new Reference(unit, input, source, where));
    }

    /**
     * Notes the faults, and gives each input that has no unit of measure that of its source.
     *
     * @param ids also of the units that were left out for a fault of their own
     */
    void resolve(Map<String, Unit> units, Set<String> ids) {
        for (Reference reference : references) {
            String id = reference.source().unit();
            Unit source = units.get(id);
            if (source != null) {
                unitOfMeasure(reference, source).ifPresent(measure -> {
                    checkAgainst(reference, source, measure);
                    if (reference.input().unit().isEmpty()) {
                        units.computeIfPresent(reference.unit(), (key, unit) -> measuredIn(unit, reference, measure));
                    }
                });
            } else if (!ids.contains(id)) {
                reference
                        .where()
                        .fault("unknown unit " + Spelling.quote(id)
                                + reference.where().hint(id, ids));
            }
        }
    }

    /** That of the source's tag; empty, with a fault, unless the tag can be a source. */
    private Optional<String> unitOfMeasure(Reference reference, Unit source) {
        Profile profile = source.profile();
        YamlValue where = reference.where();
        String name = reference.source().tag();
        String subject = "'" + name + "' of " + source.id();
        Tag tag = profile.tags().get(name);
        DerivedTag derived = profile.derived().get(name);
        if (tag != null) {
            return tag.scan()
                    ? numeric(where, subject, ValueKind.of(tag.type()), tag.unit())
                    : where.refuse(subject + " has 'scan: false', so it has no value here");
        }
        if (derived != null) {
            Origin origin = Objects.requireNonNull(derivedByProfile
                    .computeIfAbsent(profile.id(), id -> origins(profile))
                    .get(name));
            return origin.input() == null
                    ? numeric(where, subject, origin.kind(), derived.unit())
                    : where.refuse(subject + " is computed from the input '" + origin.input()
                            + "', and inputs cannot be chained");
        }
        if (source.inputs().containsKey(name)) {
            return where.refuse(
                    subject + " is itself an input, and inputs cannot be chained; give both the same source");
        }
        return where.refuse("unit " + source.id() + " has no tag " + Spelling.quote(name)
                + where.hint(name, profile.tags().keySet()));
    }

    private static Optional<String> numeric(YamlValue where, String subject, ValueKind kind, String measure) {
        return kind.fits(ValueKind.NUMBER)
                ? Optional.of(measure)
                : where.refuse(subject + " holds " + kind.description() + ", and an input is a number");
    }

    private static void checkAgainst(Reference reference, Unit source, String measure) {
        Input input = reference.input();
        if (!input.unit().isEmpty() && !measure.isEmpty() && !input.unit().equals(measure)) {
            reference
                    .where()
                    .fault("the source is in " + Spelling.quote(measure) + " and the input in "
                            + Spelling.quote(input.unit()) + ", and nothing converts it");
        }
        Duration least = source.scan().multipliedBy(2);
        if (input.staleAfter().compareTo(least) < 0) {
            reference
                    .where()
                    .fault("stale_after must be at least " + Durations.format(least) + ", two scans of " + source.id()
                            + ", or the input goes stale between them");
        }
    }

    /** The profile lists each derived tag after those that it uses, so one pass is enough. */
    private static Map<String, Origin> origins(Profile profile) {
        Map<String, Origin> known = new HashMap<>();
        profile.tags().forEach((name, tag) -> known.put(name, new Origin(ValueKind.of(tag.type()), null)));
        profile.parameters().forEach((name, value) -> known.put(name, new Origin(ValueKind.ofValue(value), null)));
        Function<String, Origin> originOf = name -> known.getOrDefault(
                name, new Origin(ValueKind.UNKNOWN, profile.inputs().has(name) ? name : null));
        profile.derived().forEach((name, tag) -> {
            ValueKind kind = tag.expression() instanceof CelExpression expression
                    ? expression.check(used -> originOf.apply(used).kind(), alreadyNoted -> {})
                    : ValueKind.UNKNOWN;
            String input = tag.expression().names().stream()
                    .flatMap(used -> Stream.ofNullable(originOf.apply(used).input()))
                    .findFirst()
                    .orElse(null);
            known.put(name, new Origin(kind, input));
        });
        return known;
    }

    private static Unit measuredIn(Unit unit, Reference reference, String measure) {
        Input input = reference.input();
        Map<String, Input> inputs = new LinkedHashMap<>(unit.inputs());
        inputs.put(input.name(), new Input(input.name(), measure, input.staleAfter(), input.from()));
        return unit.withInputs(Collections.unmodifiableMap(inputs));
    }
}
