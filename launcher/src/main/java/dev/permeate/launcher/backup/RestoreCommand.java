package dev.permeate.launcher.backup;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.folder.FileTrees;
import dev.permeate.launcher.folder.Tar;
import dev.permeate.launcher.process.CommandException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Never overwrites: the backup is unpacked and checked whole before any of it takes its place. */
@Command(name = "restore", description = "Fills a new or empty data folder from a backup.")
@SuppressWarnings("NullAway.Init")
public final class RestoreCommand implements Callable<Integer> {
    private static final int BUFFER = 64 * 1024;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "What 'permeate backup' wrote.")
    private Path file;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "data",
            description = "The data folder (default: data).")
    private Path data;

    @Override
    public Integer call() {
        try {
            if (Files.isDirectory(data) && !entries(data).isEmpty()) {
                throw new CommandException(
                        data + " is not empty: move it aside, or restore to another folder with --data.");
            }
            restore();
        } catch (EOFException | ZipException e) {
            throw new CommandException("Cannot restore " + file + ": it is cut short, damaged, or not a backup.");
        } catch (IOException e) {
            throw new CommandException("Cannot restore " + file, e);
        }
        spec.commandLine().getOut().println("Restored " + file + " to " + data + ".");
        spec.commandLine()
                .getOut()
                .println(
                        "No command or stop in it is carried out, and its schedules are held until someone resumes them.");
        if (Files.isDirectory(data.resolve(SettingsFiles.COPIES))) {
            spec.commandLine()
                    .getOut()
                    .println("Its fleet and profile files are in " + data.resolve(SettingsFiles.COPIES) + ".");
        }
        return 0;
    }

    private void restore() throws IOException {
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(raw, BUFFER)) {
            // Inside the folder and not beside it, since the folder may be a mount point.
            Path folder = DataFolder.create(data.toAbsolutePath().normalize());
            Path draft = Files.createTempDirectory(folder, ".restore");
            try {
                Tar.unpack(in, draft);
                // The checksum comes after the archive's last entry.
                in.transferTo(OutputStream.nullOutputStream());
                if (!Files.exists(draft.resolve(DataFolder.FORMAT_FILE))) {
                    throw new IOException("it is not a Permeate backup");
                }
                // First, so that a restore which is cut off cannot leave states that pass for current ones.
                Files.write(folder.resolve(RestoredTopics.MARKER), new byte[0]);
                Files.deleteIfExists(draft.resolve(RestoredTopics.MARKER));
                for (Path entry : entries(draft)) {
                    Files.move(entry, folder.resolve(entry.getFileName()));
                }
            } finally {
                FileTrees.delete(draft);
            }
        }
    }

    /** A freshly formatted volume is empty but for lost+found. */
    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.filter(path -> !path.endsWith("lost+found")).toList();
        }
    }
}
