package dev.permeate.launcher.backup;

import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.contracts.message.UnreadableMessageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fleet, profile and access files that a stack was started with. They may lie anywhere, and a backup takes them along. */
public final class SettingsFiles {
    static final String NOTE = "settings-files.json";
    static final String COPIES = "fleet-files";
    private static final String ACCESS = "access.yaml";

    private record Note(@Nullable String fleet, @Nullable String access) {}

    private SettingsFiles() {}

    public static void note(Path data, @Nullable Path fleet, @Nullable Path access) {
        // The launcher writes the fleet file of the demo and of --plc-ip anew at each start.
        boolean own = fleet == null || fleet.startsWith(data.resolve("run"));
        try {
            Files.write(
                    data.resolve(NOTE),
                    Json.write(
                            new Note(own ? null : String.valueOf(fleet), access == null ? null : access.toString())));
        } catch (IOException diskFull) {
            // A stack must start on a full disk. A backup then has the fleet's revisions, without the files.
        }
    }

    /** Adds them, and gives the entries of the data folder that they take the place of. */
    static Set<String> addTo(BackupArchive archive, Path data) throws IOException {
        Set<String> replaced = new HashSet<>(Set.of(NOTE));
        Note note = read(data);
        if (note.access() != null && Files.isRegularFile(Path.of(note.access()))) {
            archive.add(ACCESS, Files.readAllBytes(Path.of(note.access())));
            replaced.add(ACCESS);
        }
        if (note.fleet() != null && Files.isRegularFile(Path.of(note.fleet()))) {
            addFleet(archive, Path.of(note.fleet()));
            replaced.add(COPIES);
        }
        return replaced;
    }

    /** They keep their places beneath the folder that holds them all, so the fleet file still finds its profiles. */
    private static void addFleet(BackupArchive archive, Path fleet) throws IOException {
        List<Path> files = FleetLoader.files(fleet).stream()
                .map(Path::normalize)
                .distinct()
                .filter(Files::isRegularFile)
                .toList();
        Path common = Stream.iterate(fleet.normalize().getParent(), Objects::nonNull, Path::getParent)
                .filter(folder -> files.stream().allMatch(file -> file.startsWith(folder)))
                .findFirst()
                .orElseThrow();
        for (Path file : files) {
            archive.add(COPIES + "/" + common.relativize(file), Files.readAllBytes(file));
        }
    }

    private static Note read(Path data) throws IOException {
        try {
            return Json.read(Files.readAllBytes(data.resolve(NOTE)), Note.class);
        } catch (NoSuchFileException | UnreadableMessageException none) {
            return new Note(null, null);
        }
    }
}
