package dev.permeate.launcher.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.permeate.launcher.folder.DataFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class BackupTest {
    @TempDir
    Path root;

    private Path data;
    private Path backup;
    private Path copy;

    @BeforeEach
    void backUp() throws Exception {
        data = root.resolve("data");
        backup = root.resolve("backup.tar.gz");
        copy = root.resolve("copy");
        try (DataFolder folder = DataFolder.open(data)) {
            folder.secretFile("token");
            Files.createDirectories(data.resolve("postgres/empty"));
            Files.writeString(Files.createDirectories(folder.logs()).resolve("a.log"), "noise");
        }
        run(new BackupCommand(), backup, data);
    }

    @Test
    void aRestoreKeepsContentsPermissionsAndEmptyFolders() throws Exception {
        run(new RestoreCommand(), backup, copy);

        assertThat(copy.resolve("secrets/token")).hasSameTextualContentAs(data.resolve("secrets/token"));
        assertThat(copy.resolve("postgres/empty")).isEmptyDirectory();
        assertThat(copy.resolve("logs")).doesNotExist();
        for (Path secret : List.of(backup, copy.resolve("secrets/token"))) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)))
                    .isEqualTo("rw-------");
        }
    }

    @Test
    void nothingIsOverwritten() {
        assertThatThrownBy(() -> run(new BackupCommand(), backup, data)).hasMessageContaining("already exists");
        assertThatThrownBy(() -> run(new RestoreCommand(), backup, data)).hasMessageContaining("is not empty");
    }

    @Test
    void aBackupCutShortRestoresNothing() throws IOException {
        byte[] whole = Files.readAllBytes(backup);
        Files.write(backup, Arrays.copyOf(whole, whole.length - 4));

        assertThatThrownBy(() -> run(new RestoreCommand(), backup, copy)).hasMessageContaining("cut short");
        assertThat(copy).isEmptyDirectory();
    }

    @Test
    void anEntryCannotLeaveTheFolder() throws IOException {
        try (TarArchiveOutputStream tar =
                new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(backup)))) {
            tar.putArchiveEntry(new TarArchiveEntry("../../outside"));
            tar.closeArchiveEntry();
        }
        assertThatThrownBy(() -> run(new RestoreCommand(), backup, copy)).hasMessageContaining("leads out");
        assertThat(root.resolve("outside")).doesNotExist();
    }

    @Test
    void foreignAndNewerFoldersAreLeftAlone() throws IOException {
        Path theirs =
                Files.writeString(Files.createDirectories(copy.resolve("run")).resolve("cron.pid"), "1");
        assertThatThrownBy(() -> DataFolder.open(copy)).hasMessageContaining("is not a Permeate data folder");
        assertThat(theirs).exists();

        Files.writeString(data.resolve(DataFolder.FORMAT_FILE), "2\n");
        assertThatThrownBy(() -> DataFolder.open(data)).hasMessageContaining("newer Permeate");
    }

    private static void run(Callable<Integer> command, Path file, Path folder) throws Exception {
        new CommandLine(command)
                .setOut(new PrintWriter(new StringWriter()))
                .parseArgs(file.toString(), "--data", folder.toString());
        assertThat(command.call()).isZero();
    }
}
