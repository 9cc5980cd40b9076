package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.Profile;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads a fleet's units. */
final class UnitReader {
    static final String[] KEYS = Stream.of(
                    List.of("id", "name", "protocol"),
                    PlcKeys.KEYS,
                    List.of(
                            "profile",
                            "site",
                            "scan",
                            "timeout",
                            "parameters",
                            "inputs",
                            "unattended",
                            "max_run",
                            "stop_on",
                            "path",
                            "nameplate"))
            .flatMap(List::stream)
            .toArray(String[]::new);

    private static final int MAX_UNITS = 20_000;
    private static final Duration SHORTEST = Duration.ofMillis(10);
    private static final Duration DEFAULT_SCAN = Duration.ofSeconds(1);
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(3);

    private final FleetProfiles profiles;
    private final UniqueNames unique = new UniqueNames();
    private final InputSources sources = new InputSources();
    private final Set<String> ids = new LinkedHashSet<>();
    private final SharedConnections connections = new SharedConnections();

    UnitReader(FleetProfiles profiles) {
        this.profiles = profiles;
    }

    Map<String, Unit> read(YamlValue list) {
        Map<String, Unit> units = new LinkedHashMap<>();
        for (YamlValue item : list.list(0, MAX_UNITS)) {
            item.mapping(KEYS).flatMap(this::unit).ifPresent(unit -> units.put(unit.id(), unit));
        }
        sources.resolve(units, ids);
        return Collections.unmodifiableMap(units);
    }

    /** Reads the id of one of the units read so far. */
    Optional<String> reference(YamlValue value) {
        return value.text()
                .flatMap(id -> ids.contains(id)
                        ? Optional.of(id)
                        : value.refuse("unknown unit " + Spelling.quote(id) + value.hint(id, ids)));
    }

    private Optional<Unit> unit(YamlMapping entry) {
        Optional<String> given = unique.id(entry.require("id"));
        given.ifPresent(ids::add);
        String id = given.orElse("");
        String name = entry.get("name").text().orElse(id);
        String site =
                entry.get("site").text(UniqueNames.ID, UniqueNames.ID_RULE).orElse("default");
        Duration scan =
                entry.get("scan").duration(SHORTEST, Duration.ofHours(1)).orElse(DEFAULT_SCAN);
        Duration timeout =
                entry.get("timeout").duration(SHORTEST, Duration.ofMinutes(1)).orElse(DEFAULT_TIMEOUT);
        Optional<Profile> profile = profiles.named(entry.get("profile"));
        Map<String, Object> parameters = profile.map(
                        defaults -> ParameterReader.readUnit(defaults, entry.get("parameters")))
                .orElse(Map.of());
        Map<String, Input> inputs = profile.map(kind -> InputReader.readUnit(id, entry, kind, scan, sources))
                .orElse(Map.of());
        Optional<AutomationKeys> automation = profile.map(kind -> AutomationKeys.read(entry, kind));
        DescriptionKeys description = DescriptionKeys.read(entry);
        PlcKeys plc = PlcKeys.read(entry, profile.orElse(null)).orElse(null);
        if (plc == null) {
            return Optional.empty();
        }
        connections.add(entry, id, site, plc, profile.map(Profile::id).orElse(id));
        return automation.map(keys -> new Unit(
                id,
                name,
                plc.host(),
                plc.port(),
                plc.unitId(),
                profile.orElseThrow(),
                site,
                scan,
                timeout,
                parameters,
                inputs,
                keys.unattended(),
                keys.maxRun(),
                keys.stopOn(),
                description.path(),
                description.nameplate(),
                plc.connection()));
    }
}
