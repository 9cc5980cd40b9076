package dev.permeate.launcher.stack;

import com.fasterxml.jackson.databind.JsonNode;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.fleet.Unit;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.message.Json;
import dev.permeate.launcher.folder.DataFolder;
import dev.permeate.launcher.process.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code permeate run}. */
@Command(name = "run", description = "Runs the whole stack against real PLCs.", sortOptions = false)
@SuppressWarnings("NullAway.Init")
public final class RunCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "The fleet file. Without one, the console asks for the first PLC.")
    private @Nullable Path config;

    @Option(
            names = "--plc-ip",
            paramLabel = "HOST",
            description = "One watermaker's PLC, in place of a fleet file (or PLC_IP).")
    private @Nullable String plcHost;

    @Option(
            names = "--plc-port",
            paramLabel = "PORT",
            converter = Limits.Port.class,
            description = "Its port (or PLC_PORT; default: 502).")
    private @Nullable Integer plcPort;

    @Mixin
    private StackOptions options;

    @Override
    public Integer call() throws IOException, InterruptedException {
        return new LocalStack(options, scenario(), spec.commandLine()).run();
    }

    private Scenario scenario() {
        if (config == null && plcHost == null && plcPort == null && !new V1Settings(System.getenv()).namesAPlc()) {
            spec.commandLine()
                    .getOut()
                    .println("There is no fleet file, so units are added and changed in the console.");
            return new RealFleet(0, options.access, folder -> null);
        } else if (config == null) {
            String yaml = new V1Settings(System.getenv()).fleet(plcHost, plcPort);
            return new RealFleet(1, options.access, folder -> folder.run().write("fleet.yaml", yaml));
        }
        if (plcHost != null || plcPort != null) {
            throw new ParameterException(
                    spec.commandLine(), "Give either --config, or --plc-ip and --plc-port, not both.");
        }
        Fleet fleet = FleetLoader.load(config);
        noteOtherSites(fleet);
        Path file = config.toAbsolutePath();
        return new RealFleet(fleet.units().size(), options.access, folder -> file);
    }

    private void noteOtherSites(Fleet fleet) {
        String here = System.getenv().getOrDefault("PERMEATE_SITE", "default");
        String others = fleet.units().values().stream()
                .map(Unit::site)
                .filter(site -> !site.equals(here))
                .distinct()
                .limit(10)
                .collect(Collectors.joining(", "));
        if (!others.isEmpty()) {
            spec.commandLine()
                    .getErr()
                    .println("This stack scans the units of site " + here
                            + " (PERMEATE_SITE). Other sites need pollers of their own: " + others + ".");
        }
    }

    private interface FleetFile {
        @Nullable
        Path in(DataFolder folder) throws IOException;
    }

    private record RealFleet(int unitsInFile, @Nullable Path access, FleetFile fleet) implements Scenario {
        /** Memory is sized for the units that the console has added too, which the gateway's saved revision shows. */
        @Override
        public int units(Path data) {
            String gateway = Service.API_GATEWAY.id();
            try {
                JsonNode saved = Json.MAPPER.readTree(
                        data.resolve(gateway).resolve(gateway + "-fleet.json").toFile());
                return Math.max(unitsInFile, saved.at("/revision/content/units").size());
            } catch (IOException none) {
                return unitsInFile;
            }
        }

        @Override
        public Path defaultFolder() {
            return Path.of("data");
        }

        @Override
        public Setup prepare(DataFolder folder, Ports ports) throws IOException {
            Path accessFile = access == null ? folder.path().resolve("access.yaml") : access.toAbsolutePath();
            return new Setup(fleet.in(folder), accessFile, null);
        }
    }
}
