package dev.permeate.launcher.backup;

import dev.permeate.contracts.disk.DiskSpace;
import dev.permeate.contracts.message.Json;
import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.kafka.EmbeddedKafka;
import dev.permeate.launcher.kafka.OutsideKafka;
import dev.permeate.launcher.postgres.EmbeddedPostgres;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Backs up a stack that runs. Kafka's files cannot be copied meanwhile, so its compacted topics are read instead, and the
 * others are left out: whatever history has stored of them is in the database.
 */
public final class RunningBackup {
    /** The entries of the data folder that are copied as they are. The services' own folders describe topics that are not. */
    private static final List<String> COPIED = List.of(
            DataFolder.FORMAT_FILE, "secrets", "opcua", "plc-poller/opcua", "access.yaml", SettingsFiles.COPIES);

    /** A file in the folder {@code run} that says that the stack has a database of the user's own. */
    public static final String OUTSIDE_DATABASE = "outside-database";

    private RunningBackup() {}

    /**
     * @param environment with the login for a Kafka of the user's own
     * @return whether it holds the history, which it does not if the stack has another database than its own
     */
    public static boolean write(Path data, Path file, Map<String, String> environment) throws IOException {
        String kafka = address(data, EmbeddedKafka.NAME)
                .orElseThrow(() -> new IOException("the stack is starting or stopping; try again shortly"));
        if (RestoredTopics.isDue(data)) {
            throw new IOException("the stack is still being restored");
        }
        boolean ownKafka = Files.exists(data.resolve("run").resolve(EmbeddedKafka.NAME + ".pid"));
        Optional<String> postgres = address(data, EmbeddedPostgres.NAME);
        if (postgres.isEmpty()
                && Files.exists(data.resolve(EmbeddedPostgres.NAME))
                && !Files.exists(data.resolve("run").resolve(OUTSIDE_DATABASE))) {
            throw new IOException("PostgreSQL is not running, so the history cannot be copied");
        }
        requireRoom(data, file);
        try (BackupArchive archive = new BackupArchive(file)) {
            if (postgres.isPresent()) {
                DatabaseCopy.addTo(archive, data, EmbeddedPostgres.loginAt(data, postgres.get()));
            }
            archive.add(
                    StateTopics.FILE,
                    Json.write(StateTopics.read(
                            OutsideKafka.login(kafka, ownKafka ? Map.of() : environment), StateTopics.ALL)));
            Set<String> replaced = SettingsFiles.addTo(archive, data);
            for (String name : COPIED) {
                archive.addTree(data, data.resolve(name), path -> !replaced.contains(name));
            }
            archive.finish();
        }
        return postgres.isPresent();
    }

    /** A backup that filled the data folder's disk would take Kafka down, and with it every stop. */
    private static void requireRoom(Path data, Path file) throws IOException {
        Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder) || !Files.getFileStore(folder).equals(Files.getFileStore(data))) {
            return;
        }
        DiskSpace space = DiskSpace.of(data);
        long needed = sizeOf(data.resolve(EmbeddedPostgres.NAME).toFile()) + space.clearMark(0);
        if (space.free() < needed) {
            throw new IOException("on the data folder's own disk it needs " + DiskSpace.format(needed)
                    + " free, and there is " + DiskSpace.format(space.free()));
        }
    }

    private static long sizeOf(File file) {
        File[] entries = file.listFiles();
        return entries == null
                ? file.length()
                : Stream.of(entries).mapToLong(RunningBackup::sizeOf).sum();
    }

    private static Optional<String> address(Path data, String child) throws IOException {
        Path file = data.resolve("run").resolve(child + ".address");
        return Files.exists(file) ? Optional.of(Files.readString(file).strip()) : Optional.empty();
    }
}
