package dev.permeate.launcher.access;

import dev.permeate.contracts.access.Access;
import dev.permeate.contracts.access.SecretGenerator;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code permeate token}. */
@Command(name = "token", description = "Adds, lists and removes the tokens in the access file.")
public final class TokenCommand {
    @Spec
    @Nullable
    CommandSpec spec;

    @Command(description = "Adds a token and prints it, once, alone on standard output.")
    void add(@Mixin EntryOptions entry, @Mixin FileOptions where) throws IOException {
        String token = SecretGenerator.token();
        entry.add(AccessSection.TOKENS, where.file(), () -> Access.digest(token), line().getErr(), line().getErr());
        line().getErr().println("The token is shown only now:");
        line().getOut().println(token);
    }

    @Command(description = "Lists the tokens' names, with their roles and units.")
    void list(@Mixin FileOptions where) {
        GrantText.table(AccessSection.TOKENS.grants(where.file().read())).forEach(line().getOut()::println);
    }

    @Command(description = "Removes a token, and so ends its streams.")
    void remove(@Parameters(paramLabel = "NAME") String name, @Mixin FileOptions where) throws IOException {
        where.file().existing().edit(text -> AccessSection.TOKENS.remove(text, name));
        line().getOut()
                .println("Removed the token " + name + " from " + where.file().path() + ".");
    }

    private CommandLine line() {
        return Objects.requireNonNull(spec).commandLine();
    }
}
