package dev.permeate.launcher.folder;

import dev.permeate.launcher.process.CommandException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * {@code permeate backup}. It copies a stopped stack, since only then do Kafka's offsets, the database and the spool
 * all describe the same moment.
 */
@Command(name = "backup", description = "Copies the data folder of a stopped stack into one file.")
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
        try (DataFolder folder = DataFolder.open(data)) {
            write(folder.path());
        } catch (IOException e) {
            throw new CommandException("Cannot write the backup " + file, e);
        }
        spec.commandLine().getOut().println("Backed up " + data + " to " + file + ".");
        return 0;
    }

    private void write(Path root) throws IOException {
        List<Path> files;
        try (Stream<Path> tree = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
            files = tree.filter(path -> !path.equals(root))
                    .filter(path -> !DataFolder.TRANSIENT.contains(
                            root.relativize(path).getName(0).toString()))
                    .sorted()
                    .toList();
        }
        GzipParameters quick = new GzipParameters();
        quick.setCompressionLevel(Deflater.BEST_SPEED);
        Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), ".backup", ".part");
        try {
            try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
                Tar.pack(root, files, new GzipCompressorOutputStream(out, quick));
            }
            try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
                written.force(true);
            }
            Files.move(draft, file);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
