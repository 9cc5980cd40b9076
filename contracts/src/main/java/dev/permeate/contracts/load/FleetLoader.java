package dev.permeate.contracts.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.NotificationTarget;
import dev.permeate.contracts.fleet.Unit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Loads a fleet file with its profiles, or throws {@link InvalidFileException} with every fault in any of them. */
public final class FleetLoader {
    public static final List<String> UNIT_KEYS = List.of(UnitReader.KEYS);

    private static final String[] KEYS = {"units", "profiles", "default_unit", "notifications"};

    private FleetLoader() {}

    public static Fleet load(Path path) {
        return load(YamlFile.read(path), path);
    }

    /**
     * For a service that notifies nobody. The targets are checked but left out, so it needs none of their secrets and
     * can never hold a webhook that has lost its signature.
     */
    public static Fleet loadWithoutNotifications(Path path) {
        return load(YamlFile.read(path), path, null);
    }

    /** Profile files are then relative to the working directory. */
    public static Fleet parse(String yaml) {
        return load(YamlFile.parse("fleet", yaml), Path.of("fleet"));
    }

    /** @param path where the file lies, since it names its profiles from there */
    public static Fleet load(YamlFile file, Path path) {
        return load(file, path, System.getenv());
    }

    /** The files whose change calls for a reload: this one and the profiles that it names. It never throws. */
    public static List<Path> files(Path path) {
        try {
            Stream<Path> profiles = YamlFile.read(path).root(KEYS).get("profiles").list().stream()
                    .flatMap(item -> FleetProfiles.path(item, path).stream());
            return Stream.concat(Stream.of(path), profiles).toList();
        } catch (InvalidFileException e) {
            return List.of(path);
        }
    }

    /** The CRC-32 of those files, one after another, which shows whether two hosts agree. It never throws. */
    public static long checksum(Path path) {
        CRC32 crc = new CRC32();
        for (Path file : files(path)) {
            try (InputStream in = Files.newInputStream(file)) {
                crc.update(in.readNBytes(TextFile.MAX_BYTES));
            } catch (IOException e) {
                return 0;
            }
        }
        return crc.getValue();
    }

    /** @param environment where the targets' secrets are looked up; null to check the targets and leave them out */
    public static LoadedFleet read(Path path, @Nullable Map<String, String> environment) {
        return read(YamlFile.read(path), path, environment);
    }

    /** For a fleet that is no file, and so spells out its profiles. The targets are checked and left out. */
    public static LoadedFleet readAlone(YamlFile file) {
        return read(file, null, null);
    }

    /** One target of a fleet that has been checked. No secret in it may be sealed. */
    public static NotificationTarget target(JsonNode entry, Map<String, String> environment) {
        YamlFile file = YamlFile.parse("target", "notifications: [" + YamlText.flow(entry) + "]");
        List<NotificationTarget> targets = new TargetReader(YamlValue::text, environment)
                .read(file.root(KEYS).get("notifications"));
        file.throwIfFaulty();
        return targets.get(0);
    }

    static Fleet load(YamlFile file, Path path, @Nullable Map<String, String> environment) {
        return read(file, path, environment).fleet();
    }

    private static LoadedFleet read(YamlFile file, @Nullable Path path, @Nullable Map<String, String> environment) {
        YamlMapping root = file.root(KEYS);
        FleetProfiles profiles = new FleetProfiles(
                file, root.get("profiles"), path, root.get("units").keysWithin(InputReader.KEY));
        UnitReader reader = new UnitReader(profiles);
        Map<String, Unit> units = reader.read(root.require("units"));
        String defaultUnit = reader.reference(root.get("default_unit"))
                .or(() -> units.keySet().stream().findFirst())
                .orElse(null);
        List<NotificationTarget> targets =
                new TargetReader(reader::reference, environment).read(root.get("notifications"));
        List<Fault> faults = Stream.concat(file.faults().stream(), profiles.faults().stream())
                .distinct()
                .toList();
        if (!faults.isEmpty()) {
            throw new InvalidFileException(faults);
        }
        ObjectNode tree = (ObjectNode) file.without(List.of("profiles")).tree();
        tree.putArray("profiles").addAll(profiles.trees());
        return new LoadedFleet(new Fleet(units, defaultUnit, targets), tree);
    }
}
