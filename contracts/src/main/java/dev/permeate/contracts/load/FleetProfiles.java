package dev.permeate.contracts.load;

import dev.permeate.contracts.profile.Profile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The profiles that a fleet's units can name: those in its files, and the built-in ones. */
final class FleetProfiles {
    private static final int MAX_FILES = 1000;

    private final Map<String, Profile> byId = new LinkedHashMap<>();
    private final List<Fault> faults = new ArrayList<>();
    private boolean allIdsKnown = true;

    /** @param unitInputs the names of the inputs that any unit declares */
    FleetProfiles(YamlValue list, Path fleetFile, Set<String> unitInputs) {
        UniqueNames ids = new UniqueNames();
        for (YamlValue item : list.list(0, MAX_FILES)) {
            path(item, fleetFile)
                    .flatMap(path -> load(path, item, unitInputs))
                    .ifPresentOrElse(
                            profile -> {
                                if (ProfileLoader.BUILT_IN_IDS.contains(profile.id())) {
                                    item.fault("its id '" + profile.id()
                                            + "' is that of a built-in profile; give it another");
                                } else if (ids.claim(profile.id(), item)) {
                                    byId.put(profile.id(), profile);
                                }
                            },
                            () -> allIdsKnown = false);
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

    private Optional<Profile> load(Path path, YamlValue item, Set<String> unitInputs) {
        if (!Files.isRegularFile(path)) {
            return item.refuse("there is no file " + path);
        }
        try {
            YamlFile file = YamlFile.read(path);
            Profile profile = ProfileLoader.read(file, unitInputs);
            faults.addAll(file.faults());
            return profile.id().isEmpty() ? Optional.empty() : Optional.of(profile);
        } catch (InvalidFileException e) {
            faults.addAll(e.faults());
            return Optional.empty();
        }
    }
}
