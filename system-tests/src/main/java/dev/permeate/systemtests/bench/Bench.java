package dev.permeate.systemtests.bench;

import dev.permeate.contracts.load.Durations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code permeate bench}. */
@Command(
        name = "permeate bench",
        description = "Measures the real stack against simulated watermakers, all on this machine, which should be "
                + "otherwise idle. Exits with 1 if a target is missed.",
        sortOptions = false)
public final class Bench implements Callable<Integer> {
    private static final int FEWEST_UNITS = 10;
    private static final int MOST_UNITS = 5000;
    private static final Duration SHORTEST = Duration.ofSeconds(10);
    private static final Duration LONGEST = Duration.ofHours(1);
    private static final double NOTABLE_PERCENT_STOLEN = 1;

    enum Part {
        FLEET,
        SMALL,
        BASELINES,
        API,
        DEMO,
        HISTORY,
        MANAGEMENT,
        OPCUA,
        CAPACITY
    }

    @Option(
            names = "--parts",
            split = ",",
            paramLabel = "PART",
            description =
                    "Any of fleet, small, baselines, api, demo, history, management, opcua and capacity (default: all).")
    private List<Part> parts = new ArrayList<>(List.of(Part.values()));

    @Option(
            names = "--units",
            paramLabel = "N",
            converter = Units.class,
            description = "The size of the fleet in the long run and for OPC UA (default: 1000).")
    private int units = 1000;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            converter = Length.class,
            description = "The length of the long run (default: 10m).")
    private Duration duration = Duration.ofMinutes(10);

    @Option(
            names = "--warm-up",
            paramLabel = "TIME",
            converter = Length.class,
            description = "How long each fleet runs before it is measured (default: 30s).")
    private Duration warmUp = Duration.ofSeconds(30);

    @Option(
            names = "--capacity",
            split = ",",
            paramLabel = "N",
            converter = Units.class,
            description = "The sizes to try, largest first, until one holds (default: 4000,3500,3000,2500,2000).")
    private List<Integer> sizes = new ArrayList<>(List.of(4000, 3500, 3000, 2500, 2000));

    @Option(
            names = "--stretch",
            paramLabel = "TIME",
            converter = Length.class,
            description = "How long such a size must hold, and how long OPC UA is measured (default: 1m).")
    private Duration stretch = Duration.ofMinutes(1);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    private final Report report = new Report();
    private @Nullable Footprint steady;

    private Bench() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() {
        if (!Files.exists(Path.of("/proc/self/smaps_rollup"))) {
            System.err.println("The benchmark needs Linux: it reads CPU time and memory from /proc.");
            return 1;
        }
        for (Part part : EnumSet.copyOf(parts)) {
            String name = part.name().toLowerCase(Locale.ROOT);
            System.err.println("Measuring: " + name);
            MachineTime before = MachineTime.now();
            try {
                run(part);
            } catch (RuntimeException | AssertionError e) {
                // The other parts' figures took minutes, and still stand.
                System.err.println("The part '" + name + "' failed: " + e);
                report.broken(name);
            }
            double stolen = MachineTime.now().percentStolenSince(before);
            if (stolen >= NOTABLE_PERCENT_STOLEN) {
                report.note("CPU that the host withheld in '" + name + "'", Report.number("%.1f%%", stolen));
            }
        }
        System.out.println(report.table());
        return report.failed() ? 1 : 0;
    }

    private void run(Part part) {
        switch (part) {
            case FLEET -> {
                report.note(
                        "The long run",
                        String.format(Locale.ROOT, "%,d units for %s", units, Durations.format(duration)));
                steady = Endurance.run(units, warmUp, duration, report);
            }
            case SMALL -> Scaling.small(warmUp, steady, units, report);
            case BASELINES -> Baselines.run(steady, units, report);
            case API -> ApiLoad.run(report);
            case DEMO -> DemoStart.run(report);
            case HISTORY -> HistoryBench.run(report);
            case MANAGEMENT -> Management.run(report);
            case OPCUA -> OpcUaLoad.run(units, warmUp, stretch, report);
            case CAPACITY -> Scaling.capacity(sizes, warmUp, stretch, report);
        }
    }

    static final class Units implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            int units = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
            if (units < FEWEST_UNITS || units > MOST_UNITS) {
                throw new TypeConversionException(
                        "'" + text + "' is not a whole number from " + FEWEST_UNITS + " to " + MOST_UNITS);
            }
            return units;
        }
    }

    static final class Length implements ITypeConverter<Duration> {
        @Override
        public Duration convert(String text) {
            Duration length;
            try {
                length = Durations.parse(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
            if (length.compareTo(SHORTEST) < 0 || length.compareTo(LONGEST) > 0) {
                throw new TypeConversionException("'" + text + "' is not from 10s to 1h");
            }
            return length;
        }
    }
}
