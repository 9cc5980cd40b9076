package dev.permeate.launcher.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NightlyBackupTest {
    @TempDir
    Path folder;

    private Instant now = Instant.parse("2026-03-01T12:00:00Z");
    private long nanos;
    private boolean failing;
    private NightlyBackup backups;

    @BeforeEach
    void plan() {
        InstantSource time = () -> now;
        backups = new NightlyBackup(
                new NightlyBackup.Plan(folder, LocalTime.of(3, 0), 2),
                file -> {
                    if (failing) {
                        throw new IOException("no room");
                    }
                    Files.writeString(file, "backup");
                },
                time.withZone(ZoneId.of("Europe/Athens")),
                () -> nanos);
    }

    private List<String> after(Duration time) throws IOException {
        now = now.plus(time);
        nanos += time.toNanos();
        backups.tend();
        return Stream.of(folder.toFile().list()).sorted().toList();
    }

    @Test
    void itMakesUpForAMissedNightThenMakesOneEachNightAndKeepsTheLastFew() throws IOException {
        Files.writeString(folder.resolve("notes.txt"), "someone else's");

        assertThat(after(Duration.ZERO)).containsExactly("notes.txt", "permeate-2026-03-01.tar.gz");
        assertThat(after(Duration.ofHours(13).minusSeconds(1))).hasSize(2);
        assertThat(after(Duration.ofSeconds(1))).contains("permeate-2026-03-02.tar.gz");
        assertThat(after(Duration.ofDays(1)))
                .containsExactly("notes.txt", "permeate-2026-03-02.tar.gz", "permeate-2026-03-03.tar.gz");
    }

    @Test
    void aFailureDeletesNothingAndIsTriedAgainLater() throws IOException {
        after(Duration.ZERO);
        List<String> kept = after(Duration.ofDays(1));
        failing = true;

        assertThatThrownBy(() -> after(Duration.ofDays(1))).hasMessage("no room");
        failing = false;

        assertThat(after(Duration.ofMinutes(14))).isEqualTo(kept);
        assertThat(after(Duration.ofMinutes(1))).contains("permeate-2026-03-03.tar.gz");
    }

    @Test
    void namesFromAWrongClockDoNotPushTheNewBackupOut() throws IOException {
        Files.writeString(folder.resolve("permeate-2099-01-01.tar.gz"), "");
        Files.writeString(folder.resolve("permeate-2099-01-02.tar.gz"), "");

        assertThat(after(Duration.ZERO)).contains("permeate-2026-03-01.tar.gz");
    }
}
