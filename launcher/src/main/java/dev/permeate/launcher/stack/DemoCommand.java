package dev.permeate.launcher.stack;

import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.process.CommandException;
import dev.permeate.launcher.process.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code permeate demo}. */
@Command(
        name = "demo",
        description = "Runs the whole stack with simulated watermakers, on this machine only and with no login.",
        sortOptions = false)
@SuppressWarnings("NullAway.Init")
public final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--units",
            paramLabel = "N",
            converter = Limits.Units.class,
            description = "How many watermakers (default: 3).")
    private int units = 3;

    @Option(
            names = "--speed",
            paramLabel = "X",
            converter = Limits.Speed.class,
            description = "How much faster than life they run (default: 1).")
    private double speed = 1;

    @Mixin
    private StackOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (!options.address().isLoopbackAddress()) {
            throw new CommandException("The demo serves on loopback only, and " + options.host
                    + " is not: use 'permeate run', which needs a login, to serve other machines.");
        }
        return new LocalStack(options, new SimulatedFleet(), spec.commandLine()).run();
    }

    private final class SimulatedFleet implements Scenario {
        /** Not the folder of {@code run}: invented readings must not end up in a real history. */
        @Override
        public Path defaultFolder() {
            return Path.of("demo-data");
        }

        @Override
        public int units(Path data) {
            return units;
        }

        @Override
        public Setup prepare(DataFolder folder, Ports ports) throws IOException {
            int firstPort = ports.reserve(units);
            String fleet = IntStream.rangeClosed(1, units)
                    .mapToObj(n -> "  - {id: wm-" + n + ", name: Watermaker " + n + ", host: " + Ports.LOOPBACK
                            + ", port: " + (firstPort + n - 1)
                            + ", unattended: true, inputs: {tank_level: {unit: \"%\"}}}\n")
                    .collect(Collectors.joining("", "units:\n", ""));
            if (options.access == null) {
                spec.commandLine()
                        .getOut()
                        .println("The demo is open: there is no login, so anyone on this machine can use it.");
            }
            return new Setup(
                    folder.run().write("fleet.yaml", fleet),
                    options.access == null ? null : options.access.toAbsolutePath(),
                    new Simulation(units, firstPort, ports.reserve(), speed));
        }
    }
}
