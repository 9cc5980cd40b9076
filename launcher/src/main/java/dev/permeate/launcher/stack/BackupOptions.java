package dev.permeate.launcher.stack;

import dev.permeate.launcher.backup.NightlyBackup;
import dev.permeate.launcher.process.CommandException;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for nightly backups. */
final class BackupOptions {
    private static final int USUALLY_KEPT = 7;
    private static final int MOST_KEPT = 1000;

    @Option(names = "--backup-dir", paramLabel = "DIR", description = "Make a backup in this folder every night.")
    @Nullable
    Path folder;

    @Option(names = "--backup-at", paramLabel = "HH:MM", description = "At this local time (default: 03:00).")
    @Nullable
    String at;

    @Option(names = "--backup-keep", paramLabel = "N", description = "How many to keep (default: 7).")
    @Nullable
    Integer keep;

    /** Empty if there are to be none. */
    Optional<NightlyBackup.Plan> plan(Path data) {
        if (folder == null) {
            if (at != null || keep != null) {
                throw new CommandException("--backup-at and --backup-keep need --backup-dir.");
            }
            return Optional.empty();
        } else if (folder.toAbsolutePath()
                .normalize()
                .startsWith(data.toAbsolutePath().normalize())) {
            throw new CommandException("--backup-dir must lie outside the data folder, and is best on another disk.");
        } else if (keep != null && (keep < 1 || keep > MOST_KEPT)) {
            throw new CommandException("--backup-keep takes 1 to " + MOST_KEPT + ", not " + keep + ".");
        }
        try {
            LocalTime time = LocalTime.parse(
                    Objects.requireNonNullElse(at, "03:00"), DateTimeFormatter.ofPattern("H:mm[:ss]", Locale.ROOT));
            return Optional.of(new NightlyBackup.Plan(
                    folder.toAbsolutePath(), time, Objects.requireNonNullElse(keep, USUALLY_KEPT)));
        } catch (DateTimeParseException e) {
            throw new CommandException("--backup-at takes a time of day such as 03:00, not '" + at + "'.");
        }
    }
}
