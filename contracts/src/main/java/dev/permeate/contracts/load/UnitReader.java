package dev.permeate.contracts.load;

import dev.permeate.contracts.fleet.Input;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.profile.Profile;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a fleet's units. */
final class UnitReader {
    static final String[] KEYS = {
        "id",
        "host",
        "name",
        "port",
        "unit_id",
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
        "nameplate"
    };

    private static final int MAX_UNITS = 20_000;
    private static final int MODBUS_PORT = 502;
    private static final int MAX_PORT = 65535;
    private static final int MAX_UNIT_ID = 255;
    private static final Duration SHORTEST = Duration.ofMillis(10);
    private static final Duration DEFAULT_SCAN = Duration.ofSeconds(1);
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(3);
    private static final String IPV6 = "(?:[0-9A-Fa-f]{0,4}:){2,7}[0-9A-Fa-f.]{0,15}(?:%[\\w.-]{1,32})?";
    private static final Pattern HOST = Pattern.compile("\\w[\\w.-]{0,252}|" + IPV6 + "|\\[" + IPV6 + "]");

    /** Sites are separate networks, where the same private address may well recur. */
    private record Device(String site, String host, int port, int unitId) {}

    private final FleetProfiles profiles;
    private final UniqueNames unique = new UniqueNames();
    private final InputSources sources = new InputSources();
    private final Set<String> ids = new LinkedHashSet<>();
    private final Map<Device, String> devices = new HashMap<>();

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
        Optional<String> host =
                entry.require("host").text(HOST, "a host name or an IP address, without a scheme or port");
        Optional<Integer> port = entry.has("port") ? entry.get("port").integer(1, MAX_PORT) : Optional.of(MODBUS_PORT);
        Optional<Integer> unitId = entry.has("unit_id") ? entry.get("unit_id").integer(0, MAX_UNIT_ID) : Optional.of(1);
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
        if (host.isEmpty() || port.isEmpty() || unitId.isEmpty()) {
            return Optional.empty();
        }
        Device device = new Device(site, host.get().toLowerCase(Locale.ROOT), port.get(), unitId.get());
        String other = devices.putIfAbsent(device, "'" + id + "' on line " + entry.line());
        if (other != null) {
            entry.fault("this unit has the same host, port and unit_id as " + other + "; one PLC can be only one unit");
        }
        return automation.map(keys -> new Unit(
                id,
                name,
                host.get(),
                device.port(),
                device.unitId(),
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
                description.nameplate()));
    }
}
