package dev.permeate.launcher.access;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code permeate user}. */
@Command(name = "user", description = "Adds, lists and removes the users in the access file, and sets their passwords.")
public final class UserCommand {
    @Spec
    @Nullable
    CommandSpec spec;

    @Command(
            description =
                    "Adds a user. The password is read from standard input if it is piped in, and is otherwise made up and shown once.")
    void add(@Mixin EntryOptions entry, @Mixin FileOptions where, @Mixin PasswordOptions password) throws IOException {
        PasswordOptions.Password chosen = password.choose();
        entry.add(AccessSection.USERS, where.file(), chosen::hash, out(), line().getErr());
        chosen.showIfMadeUp(out());
    }

    @Command(
            description =
                    "Gives a user a new password, as 'add' does, and so ends their logins. Their roles and units stay.")
    void passwd(@Parameters(paramLabel = "NAME") String name, @Mixin FileOptions where, @Mixin PasswordOptions password)
            throws IOException {
        // Check that the user exists before anyone is asked to type a password twice.
        if (!where.file().read().users().containsKey(name)) {
            throw AccessSection.USERS.unknown(name);
        }
        PasswordOptions.Password chosen = password.choose();
        where.file().setPassword(name, chosen.hash());
        out().println("Changed the password of " + name + " in " + where.file().path()
                + ". Roles and units are unchanged.");
        chosen.showIfMadeUp(out());
    }

    @Command(description = "Lists the file's users, with their roles and units. A directory's users are not listed.")
    void list(@Mixin FileOptions where) {
        GrantText.table(AccessSection.USERS.grants(where.file().read())).forEach(out()::println);
    }

    @Command(description = "Removes a user, and so ends their logins and streams.")
    void remove(@Parameters(paramLabel = "NAME") String name, @Mixin FileOptions where) throws IOException {
        where.file().existing().edit(text -> AccessSection.USERS.remove(text, name));
        out().println("Removed the user " + name + " from " + where.file().path() + ".");
    }

    @Command(description = "Creates the access file with one admin, unless it exists, as the first 'run' does.")
    void init(@Mixin FileOptions where) throws IOException {
        AccessFile file = where.file();
        if (Files.exists(file.path())) {
            file.read();
            out().println(file.path() + " is there already.");
            return;
        }
        String password = FirstAdmin.create(file);
        line().getErr().println("Created a new access file at " + file.path().toAbsolutePath() + ".");
        out().println("Created the user " + FirstAdmin.NAME + ". Password (shown only now): " + password);
    }

    private PrintWriter out() {
        return line().getOut();
    }

    private CommandLine line() {
        return Objects.requireNonNull(spec).commandLine();
    }
}
