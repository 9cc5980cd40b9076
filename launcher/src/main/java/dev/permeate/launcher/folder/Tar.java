package dev.permeate.launcher.folder;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Tar archives that keep permissions, which PostgreSQL insists on. */
public final class Tar {
    /** From the owner's read bit, 0400, down. */
    private static final List<PosixFilePermission> BITS = List.of(PosixFilePermission.values());

    private static final int OWNER_READ = 0400;

    private Tar() {}

    /** Unpacks into an empty folder, and writes nothing outside it. */
    public static void unpack(InputStream in, Path folder) throws IOException {
        TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8");
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            Path file = folder.resolve(entry.getName()).normalize();
            if (!file.startsWith(folder) || (entry.isSymbolicLink() && !isSibling(entry.getLinkName()))) {
                throw new IOException("its entry " + entry.getName() + " leads out of the folder");
            }
            Files.createDirectories(entry.isDirectory() ? file : file.getParent());
            if (entry.isSymbolicLink()) {
                Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
                continue;
            }
            if (!entry.isDirectory()) {
                Files.copy(tar, file);
                Files.setLastModifiedTime(file, entry.getLastModifiedTime());
            }
            Files.setPosixFilePermissions(file, permissions(entry.getMode()));
        }
    }

    /** PostgreSQL's links are other names for a library beside them; no other kind is needed. */
    private static boolean isSibling(String link) {
        return !link.contains("/") && !link.equals("..") && !link.equals(".");
    }

    public static int mode(Set<PosixFilePermission> permissions) {
        return permissions.stream()
                .mapToInt(bit -> OWNER_READ >> BITS.indexOf(bit))
                .sum();
    }

    private static Set<PosixFilePermission> permissions(int mode) {
        return BITS.stream()
                .filter(bit -> (mode & (OWNER_READ >> BITS.indexOf(bit))) != 0)
                .collect(Collectors.toSet());
    }
}
