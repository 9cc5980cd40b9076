package dev.permeate.launcher.access;

import dev.permeate.contracts.access.AccessLoader;
import dev.permeate.contracts.access.Grant;
import dev.permeate.contracts.access.Role;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What a new user or token is called and may do. */
final class EntryOptions {
    @Parameters(index = "0", paramLabel = "NAME")
    String name = "";

    @Option(
            names = "--roles",
            paramLabel = "ROLE",
            required = true,
            split = ",",
            arity = "1..*",
            description = "Any of read, operate, tune, configure, alarms, admin.")
    List<String> roles = new ArrayList<>();

    @Option(
            names = "--units",
            paramLabel = "ID",
            split = ",",
            arity = "1..*",
            description = "Only these units (default: all).")
    @Nullable
    List<String> units;

    @Option(
            names = "--replace",
            description = "Put it in the place of an entry with the same name. Its roles and units are not kept.")
    boolean replace;

    /** @param report where to say what was done; {@code warnings} gets what the user may not have meant */
    void add(AccessSection listing, AccessFile file, Supplier<String> hash, PrintWriter report, PrintWriter warnings)
            throws IOException {
        try {
            AccessLoader.checkName(name);
        } catch (IllegalArgumentException e) {
            throw new CommandException("That name cannot be used: " + e.getMessage() + ".");
        }
        Grant grant = new Grant(
                roles.stream().map(EntryOptions::role).collect(Collectors.toSet()),
                units == null ? null : units.stream().map(String::strip).collect(Collectors.toSet()));
        String hashed = hash.get();
        AccessFile.Edit edit = file.edit(text -> listing.add(text, name, hashed, grant, replace));
        if (edit.created()) {
            warnings.println(
                    "Warning: there was no access file at " + file.path().toAbsolutePath()
                            + ", so a new one was created, with only this " + listing.noun()
                            + ". If the gateway reads another file, name that with --data or --access.");
        }
        Grant before = listing.grants(edit.before()).get(name);
        if (before == null) {
            report.println("Added the " + listing.noun() + " " + name + " to " + file.path() + ".");
            return;
        }
        report.println("Replaced the " + listing.noun() + " " + name + " in " + file.path() + ".");
        GrantText.changes(before, grant).forEach(report::println);
        if (before.units() != null && grant.units() == null) {
            warnings.println("Warning: " + name + " was limited to " + GrantText.units(before)
                    + " and now has the whole fleet. If that was not meant, replace it again with --units.");
        }
    }

    private static Role role(String text) {
        return Arrays.stream(Role.values())
                .filter(role -> role.text().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new CommandException("There is no role '" + text + "'; the roles are "
                        + Arrays.stream(Role.values()).map(Role::text).collect(Collectors.joining(", ")) + "."));
    }
}
