package dev.permeate.launcher.folder;

import dev.permeate.contracts.disk.DiskSpace;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.RunFolder;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** Everything that a stack keeps, held by one command at a time. */
public final class DataFolder implements AutoCloseable {
    /** The file that gives the version of the folder's layout, and marks the folder as Permeate's. */
    public static final String FORMAT_FILE = "permeate.format";

    static final String LOCK_FILE = "permeate.lock";

    /** What is not worth a backup. */
    public static final Set<String> TRANSIENT = Set.of(LOCK_FILE, "run", "logs", "cache");

    private static final String FORMAT = "1";
    private static final int SECRET_BYTES = 24;

    private final Path path;
    private final FileChannel lock;

    private DataFolder(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /** Creates the folder if it is missing, and returns once no other command, nor any child of one, is using it. */
    public static DataFolder open(Path given) throws InterruptedException {
        try {
            Path path = create(given.toAbsolutePath().normalize());
            DataFolder folder = new DataFolder(path, lock(path));
            try {
                folder.checkFormat();
                folder.makeRoomToStart();
                folder.run().clear();
            } catch (IOException | RuntimeException e) {
                folder.close();
                throw e;
            }
            return folder;
        } catch (IOException e) {
            throw new CommandException("Cannot use " + given + " as the data folder", e);
        }
    }

    /** Whether another process has it open. Never ask from the process that has: closing the file would end its lock. */
    public static boolean isInUse(Path folder) throws IOException {
        try (FileChannel channel =
                FileChannel.open(folder.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            return channel.tryLock() == null;
        }
    }

    public Path path() {
        return path;
    }

    public RunFolder run() {
        return new RunFolder(path.resolve("run"));
    }

    public Path logs() {
        return path.resolve("logs");
    }

    /** The folder for files that can be made again, such as unpacked programs. */
    public Path cache() {
        return path.resolve("cache");
    }

    public DiskReserve reserve() {
        return new DiskReserve(cache().resolve("reserve"), DiskSpace.of(path).total());
    }

    /** A file that only its owner can read, holding a random secret that is made on first use. */
    public Path secretFile(String name) throws IOException {
        Path file = Files.createDirectories(path.resolve("secrets")).resolve(name);
        if (!Files.exists(file)) {
            byte[] secret = new byte[SECRET_BYTES];
            new SecureRandom().nextBytes(secret);
            // A temporary file starts with mode 0600.
            Path draft = Files.createTempFile(path.resolve("secrets"), name, ".new");
            Files.writeString(draft, HexFormat.of().formatHex(secret), StandardOpenOption.SYNC);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        }
        return file;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    public static Path create(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            Files.createDirectories(path);
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
        }
        return path.toRealPath();
    }

    private static FileChannel lock(Path path) throws IOException {
        FileChannel channel =
                FileChannel.open(path.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() == null) {
            channel.close();
            throw new CommandException(
                    "The data folder " + path + " is in use by another Permeate: stop that one first, or"
                            + " choose another folder with --data.");
        }
        return channel;
    }

    private void makeRoomToStart() throws IOException {
        if (reserve().isNeeded(DiskSpace.of(path))) {
            reserve().releaseSlice();
        }
    }

    private void checkFormat() throws IOException {
        Path file = path.resolve(FORMAT_FILE);
        if (!Files.exists(file)) {
            refuseIfForeign();
            Files.writeString(
                    file, FORMAT + "\n", StandardOpenOption.CREATE, StandardOpenOption.SYNC, StandardOpenOption.WRITE);
        } else if (!Files.readString(file).strip().equals(FORMAT)) {
            throw new CommandException(
                    "The data folder " + path + " was written by a newer Permeate: use that version.");
        }
    }

    /** A folder given by mistake, such as /var, must not have its files cleared or overwritten. */
    private void refuseIfForeign() throws IOException {
        for (String name : List.of("run", "cache", "kafka", "postgres")) {
            String[] contents = path.resolve(name).toFile().list();
            if (contents != null && contents.length > 0) {
                Files.delete(path.resolve(LOCK_FILE));
                throw new CommandException(path + " is not a Permeate data folder, and already has files in " + name
                        + "/: choose another folder with --data.");
            }
        }
    }
}
