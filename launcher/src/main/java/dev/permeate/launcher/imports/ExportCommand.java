package dev.permeate.launcher.imports;

import dev.permeate.contracts.exports.TagExport;
import dev.permeate.contracts.load.Fault;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.profile.Profile;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code permeate export}: turns a profile into a vendor's tag list. */
@Command(name = "export", description = "Writes a profile's tags as a CLICK or Kepware file.")
@SuppressWarnings("NullAway.Init")
public final class ExportCommand implements Callable<Integer> {
    private final OutputStream out;

    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "click|dataview|kepware",
            description = "CLICK nicknames (.csv), a CLICK DataView (.cdv), or Kepware tags (.csv).")
    private String formatName;

    @Parameters(
            index = "1",
            paramLabel = "PROFILE",
            description = "A profile file, or dts-watermaker for the built-in profile.")
    private Path path;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where to write it (default: standard output).")
    private @Nullable Path output;

    @Option(names = "--page", paramLabel = "N", description = "DataView only: which hundred tags, counted from 1.")
    private @Nullable Integer page;

    public ExportCommand() {
        this(System.out);
    }

    ExportCommand(OutputStream out) {
        this.out = out;
    }

    @Override
    public Integer call() throws IOException {
        TagExport.Format format = Arrays.stream(TagExport.Format.values())
                .filter(each -> each.name().equalsIgnoreCase(formatName))
                .findFirst()
                .orElseThrow(() -> new ParameterException(
                        spec.commandLine(),
                        "A profile can be exported as click, dataview or kepware, not '" + formatName + "'."));
        if (page != null && format != TagExport.Format.DATAVIEW) {
            throw new ParameterException(spec.commandLine(), "--page is for dataview only.");
        }
        boolean builtIn = ProfileLoader.BUILT_IN_IDS.contains(path.toString()) && !Files.isRegularFile(path);
        Profile profile = builtIn ? ProfileLoader.builtIn(path.toString()) : ProfileLoader.load(path);
        TagExport made;
        try {
            made = TagExport.of(format, profile, page);
        } catch (IllegalArgumentException e) {
            throw new CommandException(String.valueOf(e.getMessage()));
        }
        made.warnings()
                .forEach(warning ->
                        spec.commandLine().getErr().println(new Fault(path.toString(), 0, "warning: " + warning)));
        if (output == null) {
            out.write(made.file());
            out.flush();
        } else if (!builtIn && Files.exists(output) && Files.isSameFile(output, path)) {
            throw new CommandException("--output names the profile itself, which would be lost.");
        } else {
            Files.write(output, made.file());
        }
        return ExitCode.OK;
    }
}
