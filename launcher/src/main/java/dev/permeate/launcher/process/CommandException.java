package dev.permeate.launcher.process;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Ends a command with one sentence for the user, and no stack trace. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public CommandException(String sentence) {
        super(sentence);
    }

    /** @param attempt such as "Cannot write x"; the cause follows it in plain words */
    public CommandException(String attempt, IOException cause) {
        super(attempt + ": " + reason(cause) + ".", cause);
    }

    /** The message of most file exceptions is a bare path. */
    public static String reason(IOException e) {
        if (e instanceof AccessDeniedException denied) {
            return "you have no permission for " + denied.getFile();
        }
        if (e instanceof NoSuchFileException missing) {
            return missing.getFile() + " does not exist";
        }
        if (e instanceof FileAlreadyExistsException existing) {
            return "the file " + existing.getFile() + " is in the way";
        }
        return Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
    }
}
