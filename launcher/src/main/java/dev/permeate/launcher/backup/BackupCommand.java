package dev.permeate.launcher.backup;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code permeate backup}. A stopped stack's folder is copied whole. A running one goes on working meanwhile. */
@Command(name = "backup", description = "Copies the fleet, users, schedules and history of a stack into one file.")
@SuppressWarnings("NullAway.Init")
public final class BackupCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The .tar.gz file to write. It will hold secrets.")
    private Path file;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "data",
            description = "The data folder (default: data).")
    private Path data;

    @Override
    public Integer call() throws InterruptedException {
        if (!Files.exists(data.resolve(DataFolder.FORMAT_FILE))) {
            throw new CommandException(data + " is not a Permeate data folder: name one with --data.");
        }
        if (Files.exists(file)) {
            throw new CommandException(file + " already exists: choose another name for the backup.");
        }
        try {
            if (!DataFolder.isInUse(data)) {
                copyFolder();
            } else if (!RunningBackup.write(data.toRealPath(), file, System.getenv())) {
                spec.commandLine()
                        .getErr()
                        .println(
                                "The history is not in this backup. Back up its database with that server's own tools.");
            }
        } catch (IOException e) {
            throw new CommandException("Cannot write the backup " + file, e);
        }
        spec.commandLine().getOut().println("Backed up " + data + " to " + file + ".");
        return 0;
    }

    private void copyFolder() throws IOException, InterruptedException {
        try (DataFolder folder = DataFolder.open(data);
                BackupArchive archive = new BackupArchive(file)) {
            Set<String> leftOut = new HashSet<>(SettingsFiles.addTo(archive, folder.path()));
            leftOut.addAll(DataFolder.TRANSIENT);
            archive.addTree(
                    folder.path(),
                    folder.path(),
                    name -> !leftOut.contains(name.getName(0).toString())
                            && !name.getFileName().toString().startsWith(".backup"));
            archive.finish();
        }
    }
}
