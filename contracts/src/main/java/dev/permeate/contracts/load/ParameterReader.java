package dev.permeate.contracts.load;

import dev.permeate.contracts.profile.ParameterLimits;
import dev.permeate.contracts.profile.Profile;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Reads parameters: a profile's defaults with their limits, and a unit's own values. */
public final class ParameterReader {
    /** Either holds the default of a parameter that has limits. */
    static final List<String> DEFAULT_KEYS = List.of("default", "value");

    private ParameterReader() {}

    /** Empty if the value is within the limits, and otherwise what was expected. */
    public static Optional<String> objection(ParameterLimits limits, Object value) {
        if (limits.allow(value)) {
            return Optional.empty();
        }
        Object min = limits.min();
        Object max = limits.max();
        String range = min == null
                ? "at most " + text(Objects.requireNonNull(max))
                : max == null ? "at least " + text(min) : text(min) + " to " + text(max);
        return Optional.of("expected " + range + ", not " + text(value));
    }

    /** A parameter's value as a file has it. */
    public static String text(Object value) {
        return value instanceof Duration duration ? Durations.format(duration) : value.toString();
    }

    /** Adds the defaults to the names, and gives the limits of those that have any. */
    static Map<String, ParameterLimits> readProfile(YamlValue given, ProfileNames names) {
        Map<String, ParameterLimits> all = new LinkedHashMap<>();
        given.entries().forEach((name, value) -> {
            if (!names.declare(name, value)) {
                return;
            } else if (!value.isMapping()) {
                Literals.any(value).ifPresent(literal -> names.addParameter(name, literal));
                return;
            }
            YamlMapping entry = value.mapping("default", "value", "min", "max").orElseThrow();
            if (entry.has("default")) {
                entry.forbid("give either 'default' or 'value'", "value");
            }
            Literals.any(entry.require(entry.has("value") ? "value" : "default"))
                    .ifPresent(literal -> {
                        names.addParameter(name, literal);
                        ParameterLimits limits = limits(entry, literal);
                        objection(limits, literal).ifPresent(value::fault);
                        all.put(name, limits);
                    });
        });
        return Collections.unmodifiableMap(all);
    }

    private static ParameterLimits limits(YamlMapping entry, Object standard) {
        if (!(standard instanceof Number || standard instanceof Duration)) {
            entry.forbid("only a number or a duration has limits", "min", "max");
            return ParameterLimits.NONE;
        }
        return new ParameterLimits(
                Literals.like(standard, entry.get("min")).orElse(null),
                Literals.like(standard, entry.get("max")).orElse(null));
    }

    /** The profile's parameters, with the unit's own in their place. */
    static Map<String, Object> readUnit(Profile profile, YamlValue given) {
        Map<String, YamlValue> own = given.entries();
        if (own.isEmpty()) {
            return profile.parameters();
        }
        // Release 0.1.0 had no limits, and a fleet file of that release must still load.
        boolean limited = !ProfileLoader.BUILT_IN_IDS.contains(profile.id());
        Map<String, Object> parameters = new LinkedHashMap<>(profile.parameters());
        own.forEach((name, value) -> {
            Object standard = profile.parameters().get(name);
            if (standard == null) {
                value.fault("profile " + profile.id() + " has no such parameter"
                        + value.hint(name, profile.parameters().keySet()));
                return;
            }
            Literals.like(standard, value).ifPresent(literal -> {
                objection(limited ? profile.limitsOf(name) : ParameterLimits.NONE, literal)
                        .ifPresent(value::fault);
                parameters.put(name, literal);
            });
        });
        return Collections.unmodifiableMap(parameters);
    }
}
