package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.message.Topic;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.ProfileInputs;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the key {@code inputs} of a profile or a unit. */
final class InputReader {
    static final String KEY = "inputs";

    private static final int MAX_INPUTS = 32;
    private static final int MAX_UNIT_CHARS = 32;
    private static final ProfileInputs.Declared DEFAULTS = new ProfileInputs.Declared("", Duration.ofMinutes(2));
    private static final Duration SHORTEST = Duration.ofMillis(100);
    private static final Pattern SOURCE = Pattern.compile("unit:(" + UniqueNames.ID.pattern() + ")/(\\w+)");

    /** The topic keeps a value no longer, so a poller that restarts could not find an older one. */
    private static final Duration LONGEST = Objects.requireNonNull(Topic.INPUTS.retention());

    private InputReader() {}

    static void readProfile(YamlValue given, ProfileNames names) {
        entries(given).forEach((name, value) -> {
            Optional<YamlMapping> entry = keys(value);
            entry.ifPresent(keys -> keys.forbid("a source belongs to one unit; give it in the fleet file", "from"));
            ProfileInputs.Declared input = settings(entry, DEFAULTS);
            if (names.declare(name, value)) {
                names.addInput(name, input);
            }
        });
    }

    /**
     * The profile's inputs, with the unit's own keys in their place, and then the unit's other inputs.
     *
     * @param sources takes each {@code from}, which can be checked only once every unit has been read
     */
    static Map<String, Input> readUnit(
            String unit, YamlMapping entry, Profile profile, Duration scan, InputSources sources) {
        Map<String, ProfileInputs.Declared> declared = profile.inputs().declared();
        Map<String, Input> inputs = new LinkedHashMap<>();
        declared.forEach((name, input) -> inputs.put(name, new Input(name, input.unit(), input.staleAfter(), null)));
        YamlValue given = entry.get(KEY);
        entries(given).forEach((name, value) -> {
            checkName(name, value, profile);
            Optional<YamlMapping> keys = keys(value);
            ProfileInputs.Declared settings = settings(keys, declared.getOrDefault(name, DEFAULTS));
            Optional<Input.Source> from = keys.flatMap(own -> own.get("from").parsed(InputReader::source));
            Input input = new Input(name, settings.unit(), settings.staleAfter(), from.orElse(null));
            inputs.put(name, input);
            from.ifPresent(source ->
                    sources.add(unit, input, source, keys.orElseThrow().get("from")));
        });
        if (inputs.size() > MAX_INPUTS) {
            given.fault("with those of its profile, a unit can have " + MAX_INPUTS + " at most");
        }
        for (String name : profile.inputs().assumed()) {
            if (!inputs.containsKey(name)) {
                given.fault("profile " + profile.id() + " names '" + name + "', so this unit must declare that input");
            }
        }
        for (Input input : inputs.values()) {
            if (input.staleAfter().compareTo(scan) < 0) {
                given.fault("the stale_after of '" + input.name() + "' must be at least the unit's scan, "
                        + Durations.format(scan) + ", since only a scan shows that it is stale");
            }
        }
        return inputs.isEmpty() ? Map.of() : Collections.unmodifiableMap(inputs);
    }

    private static Map<String, YamlValue> entries(YamlValue given) {
        Map<String, YamlValue> entries = given.entries();
        if (entries.size() > MAX_INPUTS) {
            given.fault("expected " + MAX_INPUTS + " at most, not " + entries.size());
            return Map.of();
        }
        return entries;
    }

    /** A name that stands alone takes every default. */
    private static Optional<YamlMapping> keys(YamlValue value) {
        return value.isEmpty() ? Optional.empty() : value.mapping("unit", "stale_after", "from");
    }

    private static ProfileInputs.Declared settings(Optional<YamlMapping> entry, ProfileInputs.Declared defaults) {
        return new ProfileInputs.Declared(
                entry.flatMap(keys -> unitOfMeasure(keys.get("unit"))).orElse(defaults.unit()),
                entry.flatMap(keys -> keys.get("stale_after").duration(SHORTEST, LONGEST))
                        .orElse(defaults.staleAfter()));
    }

    private static Optional<String> unitOfMeasure(YamlValue value) {
        return value.text()
                .flatMap(text -> text.length() <= MAX_UNIT_CHARS
                        ? Optional.of(text)
                        : value.refuse("it is longer than " + MAX_UNIT_CHARS + " characters"));
    }

    private static void checkName(String name, YamlValue where, Profile profile) {
        if (!ProfileNames.checkName(name, where)) {
            return;
        }
        if (profile.tags().containsKey(name) || profile.derived().containsKey(name)) {
            where.fault("profile " + profile.id() + " has a tag of that name; give the input another");
        } else if (profile.parameters().containsKey(name)) {
            where.fault("profile " + profile.id() + " has a parameter of that name; give the input another");
        }
    }

    private static Input.Source source(String text) {
        Matcher source = SOURCE.matcher(text);
        if (!source.matches()) {
            throw new IllegalArgumentException(
                    "expected a unit and its tag, such as unit:day-tank/Level, not " + Spelling.quote(text));
        }
        return new Input.Source(source.group(1), source.group(2));
    }
}
