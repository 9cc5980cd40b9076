package dev.permeate.launcher.backup;

import dev.permeate.launcher.folder.Tar;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Predicate;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;

/** A backup that is being written. It takes its name only once it is whole and on the disk. */
final class BackupArchive implements AutoCloseable {
    private static final int BUFFER = 64 << 10;
    private static final int OWNER_ONLY = 0600;

    private final Path file;
    private final Path draft;
    private final TarArchiveOutputStream tar;

    BackupArchive(Path file) throws IOException {
        this.file = file;
        // A temporary file starts with mode 0600.
        draft = Files.createTempFile(file.toAbsolutePath().getParent(), ".backup", ".part");
        GzipParameters quick = new GzipParameters();
        quick.setCompressionLevel(Deflater.BEST_SPEED);
        quick.setBufferSize(BUFFER);
        tar = new TarArchiveOutputStream(
                new GzipCompressorOutputStream(new BufferedOutputStream(Files.newOutputStream(draft)), quick), "UTF-8");
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
    }

    void add(String name, byte[] content) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setMode(OWNER_ONLY);
        entry.setSize(content.length);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
    }

    /**
     * Adds a file or a folder under its path from the root. A link is stored as what it points to. Whatever goes away
     * meanwhile is left out, as a running database's files may.
     *
     * @param wanted is given each path from the root
     */
    void addTree(Path root, Path start, Predicate<Path> wanted) throws IOException {
        Files.walkFileTree(start, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
                return folder.equals(root) || visit(folder) ? FileVisitResult.CONTINUE : FileVisitResult.SKIP_SUBTREE;
            }

            @Override
            public FileVisitResult visitFile(Path found, BasicFileAttributes attributes) throws IOException {
                visit(found);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path found, IOException failure) throws IOException {
                return failure instanceof NoSuchFileException
                        ? FileVisitResult.CONTINUE
                        : super.visitFileFailed(found, failure);
            }

            private boolean visit(Path found) throws IOException {
                Path name = root.relativize(found);
                return wanted.test(name) && addIfThere(found, name.toString());
            }
        });
    }

    private boolean addIfThere(Path source, String name) throws IOException {
        try (InputStream in =
                Files.isDirectory(source) ? InputStream.nullInputStream() : Files.newInputStream(source)) {
            TarArchiveEntry entry = new TarArchiveEntry(source, name);
            entry.setMode(Tar.mode(Files.getPosixFilePermissions(source)));
            tar.putArchiveEntry(entry);
            byte[] buffer = new byte[BUFFER];
            // The size is in the header already, so a file that shrinks is filled up with zeros.
            for (long left = entry.getSize(); left > 0; left -= BUFFER) {
                int length = (int) Math.min(left, BUFFER);
                Arrays.fill(buffer, in.readNBytes(buffer, 0, length), length, (byte) 0);
                tar.write(buffer, 0, length);
            }
            tar.closeArchiveEntry();
            return true;
        } catch (NoSuchFileException gone) {
            return false;
        }
    }

    void finish() throws IOException {
        tar.close();
        try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            written.force(true);
        }
        Files.move(draft, file);
    }

    @Override
    public void close() throws IOException {
        if (Files.deleteIfExists(draft)) {
            try {
                tar.close();
            } catch (IOException unfinished) {
                // The failure that left it unfinished is the one to report.
            }
        }
    }
}
