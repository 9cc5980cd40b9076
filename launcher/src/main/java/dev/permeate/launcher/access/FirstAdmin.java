package dev.permeate.launcher.access;

import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.SecretGenerator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Creates the first user of a new installation, with a generated password. There is no default password. */
public final class FirstAdmin {
    public static final String NAME = "admin";

    private FirstAdmin() {}

    /**
     * For a stack that is about to start. Its gateway inherits this environment, so a variable that the file names must
     * be set.
     *
     * @return the new admin's password, to be shown once; empty if the file was there already
     * @throws dev.permeate.contracts.load.InvalidFileException if it was there, with faults
     */
    public static Optional<String> createIfMissing(Path accessFile) throws IOException {
        if (Files.exists(accessFile)) {
            AccessLoader.load(accessFile);
            return Optional.empty();
        }
        return Optional.of(create(new AccessFile(accessFile)));
    }

    static String create(AccessFile file) throws IOException {
        String password = SecretGenerator.password();
        file.edit(text -> AccessSection.USERS.add(text, NAME, SecretGenerator.hash(password), Grant.EVERYTHING, false));
        return password;
    }
}
