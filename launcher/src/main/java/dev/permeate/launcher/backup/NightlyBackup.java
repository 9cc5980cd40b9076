package dev.permeate.launcher.backup;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * Makes one backup a day into a folder, and keeps the last few. The files' names are all that it remembers, so a night on
 * which the computer was off is made up for at the next start.
 */
public final class NightlyBackup {
    private static final DateTimeFormatter NAME =
            DateTimeFormatter.ofPattern("'permeate-'uuuu-MM-dd'.tar.gz'", Locale.ROOT);
    private static final String NAMES = "permeate-[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9].tar.gz";
    private static final Duration AFTER_FAILURE = Duration.ofMinutes(15);

    /** Writes a backup to a file. */
    public interface BackupWriter {
        void write(Path file) throws IOException;
    }

    /** @param at the local time of day */
    public record Plan(Path folder, LocalTime at, int keep) {}

    private final Plan plan;
    private final BackupWriter writer;
    private final Clock clock;
    private final LongSupplier nanos;
    private long nextTry;

    public NightlyBackup(Plan plan, BackupWriter writer, Clock clock, LongSupplier nanos) {
        this.plan = plan;
        this.writer = writer;
        this.clock = clock;
        this.nanos = nanos;
        this.nextTry = nanos.getAsLong();
    }

    /**
     * Makes the backup that is due, if there is one. An older one is deleted only after that has succeeded.
     *
     * @return the new file
     */
    public Optional<Path> tend() throws IOException {
        ZonedDateTime now = ZonedDateTime.now(clock);
        LocalDate night = now.toLocalDate().minusDays(now.toLocalTime().isBefore(plan.at()) ? 1 : 0);
        Path file = plan.folder().resolve(NAME.format(night));
        if (Files.exists(file) || nanos.getAsLong() - nextTry < 0) {
            return Optional.empty();
        }
        nextTry = nanos.getAsLong() + AFTER_FAILURE.toNanos();
        Files.createDirectories(plan.folder());
        for (Path unfinished : list(".backup*.part")) {
            Files.delete(unfinished);
        }
        writer.write(file);
        nextTry = nanos.getAsLong();
        // A clock that was wrong may have left later names, which must not push the new one out.
        for (Path old : list(NAMES).stream()
                .filter(other -> !other.equals(file))
                .skip(plan.keep() - 1L)
                .toList()) {
            Files.delete(old);
        }
        return Optional.of(file);
    }

    /** Newest first. */
    private List<Path> list(String glob) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> found = Files.newDirectoryStream(plan.folder(), glob)) {
            found.forEach(files::add);
        }
        files.sort(Comparator.reverseOrder());
        return files;
    }
}
