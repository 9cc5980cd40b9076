package dev.permeate.launcher.check;

import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.load.YamlFile;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code permeate check}: loads a file exactly as the services would. */
@Command(name = "check", description = "Validates a fleet or profile file, and prints its read plan.")
@SuppressWarnings("NullAway.Init")
public final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description = "A fleet file, a profile file, or dts-watermaker for the built-in profile.")
    private Path path;

    @Override
    public Integer call() {
        try {
            PrintWriter out = spec.commandLine().getOut();
            report().forEach(out::println);
            return ExitCode.OK;
        } catch (InvalidFileException e) {
            PrintWriter err = spec.commandLine().getErr();
            e.faults().forEach(err::println);
            return ExitCode.SOFTWARE;
        }
    }

    private List<String> report() {
        if (ProfileLoader.BUILT_IN_IDS.contains(path.toString()) && !Files.isRegularFile(path)) {
            return CheckSummary.of(path, ProfileLoader.builtIn(path.toString()));
        }
        YamlFile file = YamlFile.read(path);
        boolean isProfile = !file.has("units")
                && Stream.of("id", "extends", "tags", "alarms", "sequences").anyMatch(file::has);
        return isProfile
                ? CheckSummary.of(path, ProfileLoader.load(file))
                : CheckSummary.of(path, FleetLoader.load(file, path));
    }
}
