package dev.permeate.launcher.imports;

import dev.permeate.contracts.imports.ProfileFormat;
import dev.permeate.contracts.imports.TagImport;
import dev.permeate.contracts.imports.Vendor;
import dev.permeate.contracts.load.InvalidFileException;
import dev.permeate.contracts.load.ProfileLoader;
import dev.permeate.contracts.load.TextFile;
import dev.permeate.contracts.profile.WordOrder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code permeate import}: turns a vendor's tag list into a profile. */
@Command(
        name = "import",
        description = "Prints a profile made from a CLICK, Kepware or Logix tag list, or from an OPC UA server.")
@SuppressWarnings("NullAway.Init")
public final class ImportCommand implements Callable<Integer> {
    private static final String OPC_UA = "opcua";

    private final OutputStream out;

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "click|kepware|l5x|opcua", description = "Whose export it is.")
    private String vendorName;

    @Parameters(
            index = "1",
            paramLabel = "FILE|URL",
            description =
                    "CLICK nicknames (.csv) or DataView (.cdv), Kepware tags (.csv), a Logix export (.L5X), or a server's opc.tcp:// URL.")
    private String source;

    @Option(names = "--json", description = "Print JSON in place of YAML.")
    private boolean json;

    @Option(names = "--id", paramLabel = "ID", description = "The profile's id. Default: click, kepware, l5x or opcua.")
    private @Nullable String id;

    @Option(
            names = "--order",
            paramLabel = "ORDER",
            description =
                    "Kepware only: the order of 32- and 64-bit values, one of ${COMPLETION-CANDIDATES}. Default: CDAB.")
    private @Nullable WordOrder order;

    @Mixin
    private BrowseOptions browse = new BrowseOptions();

    public ImportCommand() {
        this(System.out);
    }

    ImportCommand(OutputStream out) {
        this.out = out;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Vendor vendor = Arrays.stream(Vendor.values())
                .filter(each -> each.name().equalsIgnoreCase(vendorName))
                .findFirst()
                .orElse(null);
        if (vendor == null && !vendorName.equalsIgnoreCase(OPC_UA)) {
            throw misuse("Tag lists can be imported from click, kepware, l5x or opcua, not '" + vendorName + "'.");
        }
        if (id != null && (!ProfileLoader.isId(id) || ProfileLoader.BUILT_IN_IDS.contains(id))) {
            throw misuse("--id takes up to 64 letters, digits, - and _, and not the id of a built-in profile.");
        }
        if (order != null && vendor != Vendor.KEPWARE) {
            throw misuse("--order is for kepware only: elsewhere the PLC settles the order.");
        }
        ProfileFormat format = json ? ProfileFormat.JSON : ProfileFormat.YAML;
        return vendor == null ? fromServer(format) : fromFile(vendor, format);
    }

    private int fromServer(ProfileFormat format) throws IOException, InterruptedException {
        try {
            return browse.run(source, id == null ? OPC_UA : id, format);
        } catch (IllegalArgumentException e) {
            throw misuse(String.valueOf(e.getMessage()));
        }
    }

    private int fromFile(Vendor vendor, ProfileFormat format) throws IOException {
        for (CommandLine.Model.OptionSpec option :
                spec.mixins().getOrDefault("browse", spec).options()) {
            if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
                throw misuse(option.longestName() + " is for opcua only.");
            }
        }
        Path path = Path.of(source);
        PrintWriter err = spec.commandLine().getErr();
        try {
            TagImport made = TagImport.of(
                    vendor, path.toString(), TextFile.read(path), order, id == null ? vendor.text() : id, format);
            made.warnings().forEach(err::println);
            // Bytes, because a profile is UTF-8 whatever the terminal's encoding.
            out.write(made.profile().getBytes(StandardCharsets.UTF_8));
            out.flush();
            return ExitCode.OK;
        } catch (InvalidFileException e) {
            e.faults().forEach(err::println);
            return ExitCode.SOFTWARE;
        }
    }

    private ParameterException misuse(String reason) {
        return new ParameterException(spec.commandLine(), reason);
    }
}
