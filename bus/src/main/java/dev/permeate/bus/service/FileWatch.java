package dev.permeate.bus.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.List;

/** Notices when files have changed. It compares attributes, which works on mounted volumes and through links too. */
public final class FileWatch {
    private List<Path> files = List.of();
    private List<String> taken = List.of();
    private List<String> lastSeen = List.of();

    /** Call it just before reading the files, so that an edit made while they are read is not missed. */
    public void reading(Collection<Path> paths) {
        files = List.copyOf(paths);
        taken = stamps();
        lastSeen = taken;
    }

    public boolean changed() {
        return !stamps().equals(taken);
    }

    /**
     * Whether they have changed, and then stayed the same since the last call. A file that is still being written may
     * be valid although it is incomplete.
     */
    public boolean settled() {
        List<String> before = lastSeen;
        lastSeen = stamps();
        return !lastSeen.equals(taken) && lastSeen.equals(before);
    }

    private List<String> stamps() {
        return files.stream().map(FileWatch::stamp).toList();
    }

    private static String stamp(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.fileKey() + " " + attributes.size() + " " + attributes.lastModifiedTime();
        } catch (IOException e) {
            return "unreadable";
        }
    }
}
