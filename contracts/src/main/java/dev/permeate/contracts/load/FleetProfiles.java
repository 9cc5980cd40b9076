package dev.permeate.contracts.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.profile.Profile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The profiles that a fleet's units can name: the built-in ones, those in its files, and those that it spells out. */
final class FleetProfiles {
    private static final int MAX_PROFILES = 1000;

    private record Source(YamlValue item, YamlFile file) {}

    private final Map<String, Profile> byId = new LinkedHashMap<>();
    private final List<Source> sources = new ArrayList<>();
    private final List<Fault> faults = new ArrayList<>();
    private boolean allIdsKnown = true;

    /**
     * @param fleetFile null for a fleet that is no file, and so may name none
     * @param unitInputs the names of the inputs that any unit declares
     */
    FleetProfiles(YamlFile fleet, YamlValue list, @Nullable Path fleetFile, Set<String> unitInputs) {
        for (YamlValue item : list.list(0, MAX_PROFILES)) {
            (item.isMapping() ? Optional.of(fleet.part(item.node())) : read(item, fleetFile))
                    .ifPresentOrElse(file -> sources.add(new Source(item, file)), () -> allIdsKnown = false);
        }
        Map<String, YamlNode> nodes = new HashMap<>();
        sources.forEach(source -> nodes.putIfAbsent(
                ProfileExtension.textOf(source.file().node(), "id"),
                source.file().node()));
        nodes.remove("");
        UniqueNames ids = new UniqueNames();
        for (Source source : sources) {
            load(source.file(), unitInputs, nodes)
                    .ifPresentOrElse(profile -> add(profile, source.item(), ids), () -> allIdsKnown = false);
        }
    }

    static Optional<Path> path(YamlValue item, Path fleetFile) {
        return item.text().flatMap(text -> {
            try {
                return Optional.of(fleetFile.resolveSibling(text));
            } catch (InvalidPathException e) {
                return item.refuse(Spelling.quote(text) + " is not a file name");
            }
        });
    }

    /** The profile that a unit names, or the default. */
    Optional<Profile> named(YamlValue value) {
        String id = value.text().orElse(ProfileLoader.DEFAULT_ID);
        if (ProfileLoader.BUILT_IN_IDS.contains(id)) {
            return Optional.of(ProfileLoader.builtIn(id));
        }
        if (!byId.containsKey(id) && allIdsKnown) {
            List<String> known = Stream.concat(ProfileLoader.BUILT_IN_IDS.stream(), byId.keySet().stream())
                    .toList();
            value.fault("unknown profile " + Spelling.quote(id)
                    + " (it must be built in, or the id in a file under 'profiles')" + Spelling.hint(id, known));
        }
        return Optional.ofNullable(byId.get(id));
    }

    /** Those in the profiles' own files. */
    List<Fault> faults() {
        return faults;
    }

    /** Each profile as it is written, with nothing inherited filled in. */
    List<JsonNode> trees() {
        return sources.stream()
                .map(source -> YamlJson.ofProfile(source.file().node()))
                .toList();
    }

    private void add(Profile profile, YamlValue item, UniqueNames ids) {
        if (ProfileLoader.BUILT_IN_IDS.contains(profile.id())) {
            item.fault("its id '" + profile.id() + "' is that of a built-in profile; give it another");
        } else if (ids.claim(profile.id(), item)) {
            byId.put(profile.id(), profile);
        }
    }

    private Optional<YamlFile> read(YamlValue item, @Nullable Path fleetFile) {
        if (fleetFile == null) {
            return item.refuse(
                    "expected the profile itself, with its id and tags; only a fleet file can name other files");
        }
        return path(item, fleetFile).flatMap(path -> {
            if (!Files.isRegularFile(path)) {
                return item.refuse("there is no file " + path);
            }
            try {
                return Optional.of(YamlFile.read(path));
            } catch (InvalidFileException e) {
                faults.addAll(e.faults());
                return Optional.empty();
            }
        });
    }

    private Optional<Profile> load(YamlFile file, Set<String> unitInputs, Map<String, YamlNode> others) {
        try {
            Profile profile = ProfileLoader.read(file, unitInputs, others);
            faults.addAll(file.faults());
            return profile.id().isEmpty() ? Optional.empty() : Optional.of(profile);
        } catch (InvalidFileException e) {
            faults.addAll(e.faults());
            return Optional.empty();
        }
    }
}
