package dev.permeate.launcher;

import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.launcher.access.TokenCommand;
import dev.permeate.launcher.access.UserCommand;
import dev.permeate.launcher.backup.BackupCommand;
import dev.permeate.launcher.backup.RestoreCommand;
import dev.permeate.launcher.check.CheckCommand;
import dev.permeate.launcher.imports.ExportCommand;
import dev.permeate.launcher.imports.ImportCommand;
import dev.permeate.launcher.opcua.OpcUaCommand;
import dev.permeate.launcher.probe.ProbeCommand;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.stack.DemoCommand;
import dev.permeate.launcher.stack.RunCommand;
import dev.permeate.launcher.stack.SimulateCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code permeate} command. */
@Command(
        name = "permeate",
        description = "Watches and runs a fleet of marine watermakers.",
        mixinStandardHelpOptions = true,
        versionProvider = Permeate.Version.class,
        scope = ScopeType.INHERIT,
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            SimulateCommand.class,
            UserCommand.class,
            TokenCommand.class,
            OpcUaCommand.class,
            CheckCommand.class,
            ProbeCommand.class,
            ImportCommand.class,
            ExportCommand.class,
            BackupCommand.class,
            RestoreCommand.class
        })
public final class Permeate {
    private Permeate() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        CommandLine commandLine = new CommandLine(new Permeate())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler(Permeate::explainUsage)
                .setExecutionExceptionHandler(Permeate::explainFailure);
        commandLine
                .getCommandSpec()
                .usageMessage()
                .footer(
                        "In a checkout of the source, also:",
                        "  bench     The fleet benchmark.",
                        "  drill     The fault drill.");
        return commandLine;
    }

    private static int explainUsage(ParameterException e, String[] args) {
        CommandLine command = e.getCommandLine();
        PrintWriter err = command.getErr();
        err.println(e.getMessage());
        if (args.length == 0) {
            command.usage(err);
        } else if (!UnmatchedArgumentException.printSuggestions(e, err)) {
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return CommandLine.ExitCode.USAGE;
    }

    private static int explainFailure(Exception e, CommandLine command, ParseResult parsed) throws Exception {
        if (e instanceof CommandException || e instanceof InvalidFileException) {
            command.getErr().println(e.getMessage());
        } else if (e instanceof IOException failure) {
            command.getErr().println(CommandException.reason(failure) + ".");
        } else if (e instanceof UncheckedIOException failure && failure.getCause() != null) {
            command.getErr().println(CommandException.reason(failure.getCause()) + ".");
        } else {
            throw e;
        }
        return CommandLine.ExitCode.SOFTWARE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String released = Permeate.class.getPackage().getImplementationVersion();
            return new String[] {"Permeate " + Objects.requireNonNullElse(released, "(built from source)")};
        }
    }
}
