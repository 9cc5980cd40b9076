package dev.permeate.launcher.probe;

import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.PlcConnection;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.launcher.process.CommandException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code permeate probe}: shows what the poller would read of a unit. */
@Command(
        name = "probe",
        description = "Reads a unit once, with no stack running, and prints its tags. It never writes.")
@SuppressWarnings("NullAway.Init")
public final class ProbeCommand implements Callable<Integer> {
    private static final int UNITS_NAMED = 20;

    @Parameters(index = "0", paramLabel = "FLEET", description = "A fleet file.")
    private Path file;

    @Parameters(index = "1", paramLabel = "UNIT", description = "The id of one of its units.")
    private String id;

    @Option(names = "--watch", description = "Read it again after each scan period, until Ctrl-C.")
    private boolean watch;

    @Mixin
    private PollerProgram poller = new PollerProgram();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Fleet fleet = FleetLoader.loadWithoutNotifications(file);
        Unit unit = fleet.unit(id)
                .orElseThrow(() -> new CommandException(file + " has no unit '" + id + "'. It has "
                        + (fleet.units().isEmpty()
                                ? "none"
                                : fleet.units().keySet().stream()
                                        .limit(UNITS_NAMED)
                                        .collect(Collectors.joining(", ")))
                        + (fleet.units().size() > UNITS_NAMED ? " and more." : ".")));
        boolean needsCertificate = unit.connection() instanceof PlcConnection.OpcUa opcUa
                && opcUa.server().encrypted();
        return poller.run("ProbeMain", file.toString(), id, poller.folder(needsCertificate), String.valueOf(watch));
    }
}
