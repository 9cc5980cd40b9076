package dev.permeate.launcher.access;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.load.YamlFile;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Changes the access file in one step, so that the gateway never reads half an edit and two edits never collide. */
record AccessFile(Path path) {
    /** @param created whether there was no file before */
    record Edit(Access before, boolean created) {}

    /** For a command that has nothing to do without a file. */
    AccessFile existing() {
        if (Files.notExists(path)) {
            throw new CommandException("There is no access file at " + path.toAbsolutePath()
                    + "; name the right one with --data or --access.");
        }
        return this;
    }

    /** @throws InvalidFileException if the file has faults */
    Access read() {
        return check(TextFile.read(existing().path()));
    }

    /** @throws InvalidFileException if the file has faults, before or after the change; it is then left alone */
    Edit edit(UnaryOperator<String> change) throws IOException {
        Path file = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
        Path folder = Files.createDirectories(Objects.requireNonNull(file.getParent()));
        try (FileChannel lock = FileChannel.open(
                folder.resolve("." + file.getFileName() + ".lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE)) {
            lock.lock();
            boolean created = !Files.exists(file);
            String text = created ? "" : TextFile.read(file);
            Access before = check(text);
            String changed = change.apply(text);
            check(changed);
            replace(file, folder, changed);
            return new Edit(before, created);
        }
    }

    /** Changes one user's password hash, and nothing else. */
    void setPassword(String name, String hash) throws IOException {
        edit(
                text -> AccessSection.USERS
                        .setHash(text, name, hash)
                        .filter(changed -> usersWith(hash, changed).equals(List.of(name)))
                        .orElseThrow(
                                () -> new CommandException(
                                        "The user '" + name
                                                + "' shares a password_hash with another through a YAML anchor; write one out for each first.")));
    }

    private List<String> usersWith(String hash, String text) {
        return check(text).users().values().stream()
                .filter(user -> user.passwordHash().equals(hash))
                .map(Access.User::name)
                .toList();
    }

    /**
     * Checks the text without looking up its secrets, since whoever edits it may not have the gateway's environment.
     */
    private Access check(String text) {
        return AccessLoader.loadWithoutSecrets(YamlFile.parse(path.toString(), text), path);
    }

    /** A new file is for its owner alone, as every temporary file is. An old one keeps its owner and mode. */
    private static void replace(Path file, Path folder, String text) throws IOException {
        Path draft = Files.createTempFile(folder, ".access", ".tmp");
        try {
            Files.writeString(draft, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
            if (view != null && Files.exists(file)) {
                PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
                view.setPermissions(old.permissions());
                view.setGroup(old.group());
                view.setOwner(old.owner());
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
