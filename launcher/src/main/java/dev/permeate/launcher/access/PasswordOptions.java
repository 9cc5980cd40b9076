package dev.permeate.launcher.access;

import dev.permeate.contracts.access.SecretGenerator;
import dev.permeate.launcher.process.CommandException;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import picocli.CommandLine.Option;

/** Where a new password comes from. No flag takes one, since a command line is there for all on the machine to see. */
final class PasswordOptions {
    record Password(String text, boolean madeUp) {
        String hash() {
            try {
                return SecretGenerator.hash(text);
            } catch (IllegalArgumentException e) {
                throw new CommandException(String.valueOf(e.getMessage()));
            }
        }

        void showIfMadeUp(PrintWriter out) {
            if (madeUp) {
                out.println("Password (shown only now): " + text);
            }
        }

        @Override
        public String toString() {
            return "a password";
        }
    }

    @Option(names = "--ask-password", description = "Wait for a password to be typed or piped in.")
    boolean ask;

    Password choose() throws IOException {
        return ask || System.in.available() > 0
                ? new Password(read(), false)
                : new Password(SecretGenerator.password(), true);
    }

    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on JDK 17, and again from JDK 25.
    private static String read() throws IOException {
        Console console = System.console();
        if (console == null || System.in.available() > 0) {
            return Objects.requireNonNullElse(
                    new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine(), "");
        }
        char[] first = Objects.requireNonNullElse(console.readPassword("Password: "), new char[0]);
        if (!Arrays.equals(first, console.readPassword("Again: "))) {
            throw new CommandException("The two passwords differ.");
        }
        return new String(first);
    }
}
