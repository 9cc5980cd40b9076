package dev.permeate.contracts.load;

import dev.permeate.contracts.address.Dialect;
import dev.permeate.contracts.profile.AddressScheme;
import dev.permeate.contracts.profile.ModbusQuirks;
import dev.permeate.contracts.profile.ParameterLimits;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.contracts.profile.Tag;
import dev.permeate.contracts.register.ReadPlan;
import dev.permeate.contracts.sequence.RunModel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Loads profiles. Each method throws {@link InvalidFileException} with every fault that it found. */
public final class ProfileLoader {
    /** The profile of a unit that names none. */
    public static final String DEFAULT_ID = "dts-watermaker";

    public static final List<String> BUILT_IN_IDS = List.of(DEFAULT_ID);
    public static final int MAX_TAGS = 20_000;

    private static final int DEFAULT_MAX_GAP = 24;
    private static final int MAX_GAP = 2000;
    private static final String[] TAG_KEYS = {
        "name",
        "label",
        "table",
        "address",
        "at",
        "type",
        "order",
        "bit",
        "length",
        "scale",
        "offset",
        "unit",
        "write",
        "min",
        "max",
        "scan",
        "raw",
        "group",
        "description",
        "states",
        "invalid",
        "expression",
        "decimals"
    };
    private static final Map<String, Profile> BUILT_IN = new ConcurrentHashMap<>();

    private ProfileLoader() {}

    public static Profile load(Path path) {
        return load(YamlFile.read(path));
    }

    public static Profile parse(String yaml) {
        return load(YamlFile.parse("profile", yaml));
    }

    public static Profile load(YamlFile file) {
        Profile profile = read(file, Set.of(), Map.of());
        file.throwIfFaulty();
        return profile;
    }

    public static Profile builtIn(String id) {
        if (!BUILT_IN_IDS.contains(id)) {
            throw new InvalidFileException(
                    id, 0, "there is no such built-in profile" + Spelling.hint(id, BUILT_IN_IDS));
        }
        return BUILT_IN.computeIfAbsent(id, name -> load(resource(name)));
    }

    /** Whether a profile may have this id. */
    public static boolean isId(String id) {
        return UniqueNames.ID.matcher(id).matches();
    }

    /** Whether a tag or parameter may have this name. */
    public static boolean isName(String name) {
        return ProfileNames.isName(name);
    }

    /**
     * As much as can be made of the file; fit for use only if the file then has no faults.
     *
     * @param unitInputs names that it may use without declaring them
     * @param others the profiles that it may extend, besides the built-in ones
     */
    static Profile read(YamlFile file, Set<String> unitInputs, Map<String, YamlNode> others) {
        YamlMapping root = file.part(ProfileExtension.resolve(file, others))
                .root(
                        "id",
                        ProfileExtension.KEY,
                        "dialect",
                        "max_read",
                        "max_gap",
                        "request_gap",
                        "connect_delay",
                        "write_function",
                        "tolerate",
                        "parameters",
                        "inputs",
                        "tags",
                        "alarms",
                        "sequences",
                        "runs",
                        "maintenance");
        String id = root.require("id").text(UniqueNames.ID, UniqueNames.ID_RULE).orElse("");
        int maxRead = root.get("max_read").integer(1, ReadPlan.MAX_REGISTERS).orElse(ReadPlan.MAX_REGISTERS);
        int maxGap = root.get("max_gap").integer(0, MAX_GAP).orElse(DEFAULT_MAX_GAP);
        ProfileNames names = new ProfileNames(unitInputs);
        Map<String, ParameterLimits> limits = ParameterReader.readProfile(root.get("parameters"), names);
        InputReader.readProfile(root.get(InputReader.KEY), names);
        Dialect dialect = root.get("dialect").choice(Dialect.class).orElse(null);
        AddressScheme scheme = dialect == null ? AddressScheme.MODBUS : dialect.scheme();
        if (scheme != AddressScheme.MODBUS) {
            Stream.concat(Stream.of("max_read", "max_gap"), QuirkReader.KEYS.stream())
                    .forEach(key ->
                            root.forbid("it is for Modbus, and this profile's dialect is " + scheme.text(), key));
        }
        readTags(root, new TagReader(dialect, maxRead), names);
        RunModel runs = new RunModelReader(names).read(root.get("runs")).orElse(null);
        return new Profile(
                id,
                maxRead,
                maxGap,
                names.parameters(),
                names.tags(),
                names.derived(),
                new AlarmReader(names).read(root.get("alarms")),
                new SequenceReader(names).read(root.get("sequences")),
                runs,
                new MaintenanceReader(names, runs).read(root.get("maintenance")),
                names.inputs(),
                limits,
                scheme,
                QuirkReader.read(root, ModbusQuirks.NONE, root.has("sequences")));
    }

    private static void readTags(YamlMapping root, TagReader plcTags, ProfileNames names) {
        DerivedTagReader derivedTags = new DerivedTagReader(names);
        for (YamlValue item : root.require("tags").list(1, MAX_TAGS)) {
            item.mapping(TAG_KEYS).ifPresent(entry -> {
                YamlValue given = entry.require("name");
                Optional<String> name = given.text();
                boolean declared = name.isPresent() && names.declare(name.get(), given);
                if (entry.has("expression")) {
                    derivedTags.read(name.orElse(""), entry);
                } else {
                    plcTags.read(name.orElse("the tag"), entry)
                            .filter(tag -> declared)
                            .ifPresent(names::add);
                }
            });
        }
        derivedTags.finish();
        if (root.isSound() && names.tags().values().stream().noneMatch(Tag::scan)) {
            root.get("tags").fault("at least one tag must be scanned, or nothing shows whether the PLC answers");
        }
    }

    static YamlFile resource(String id) {
        String name = id + ".yaml";
        try (InputStream in =
                Objects.requireNonNull(ProfileLoader.class.getResourceAsStream("/profiles/" + name), name)) {
            return YamlFile.parse(name, TextFile.decode(name, in.readAllBytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
