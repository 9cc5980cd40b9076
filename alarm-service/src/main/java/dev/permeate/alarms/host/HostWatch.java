package dev.permeate.alarms.host;

import dev.permeate.bus.kafka.Worker;
import dev.permeate.bus.service.FleetSource;
import dev.permeate.bus.service.Vitals;
import dev.permeate.contracts.disk.DiskSpace;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Watches the machine that Permeate runs on: the room on its disk, and what the launcher has to report. */
@Singleton
public final class HostWatch implements AutoCloseable {
    private static final Duration PERIOD = Duration.ofMillis(500);
    private static final int MAX_REPORT_BYTES = 16 << 10;

    private final HostSettings settings;
    private final FleetSource fleet;
    private final Vitals vitals;
    private final Worker worker = new Worker("host", this::watch);
    private volatile DiskSpace space = new DiskSpace(0, 0);
    private volatile boolean diskLow;
    private volatile List<String> problems = List.of();

    HostWatch(HostSettings settings, FleetSource fleet, Vitals vitals) {
        this.settings = settings;
        this.fleet = fleet;
        this.vitals = vitals;
    }

    /** Measures once before it returns, so that a restart does not clear the alarm of a disk that is still low. */
    public void start() {
        look();
        vitals.problems(() -> problems);
        vitals.aliveWhile(worker::alive);
        if (settings.disk().isPresent()) {
            vitals.figure("disk_free_bytes", () -> space.free());
            vitals.figure("disk_low", () -> diskLow ? 1 : 0);
        }
        worker.start();
    }

    public boolean diskLow() {
        return diskLow;
    }

    private void watch(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            Thread.sleep(PERIOD.toMillis());
            look();
        }
    }

    private void look() {
        List<String> found = new ArrayList<>();
        settings.disk().flatMap(this::measure).ifPresent(found::add);
        settings.problemsFile().map(HostWatch::lines).ifPresent(found::addAll);
        problems = List.copyOf(found);
    }

    private Optional<String> measure(Path path) {
        DiskSpace now = DiskSpace.of(path);
        int units = fleet.current().units().size();
        space = now;
        if (now.total() == 0) {
            return Optional.of(
                    "The disk cannot be watched: PERMEATE_DISK names " + path + ", which cannot be measured");
        }
        diskLow = now.isLow(units, diskLow);
        return diskLow
                ? Optional.of("The disk of " + path + " is nearly full: " + DiskSpace.format(now.free())
                        + " is free. Make room, for " + DiskSpace.format(now.clearMark(units)) + " at least")
                : Optional.empty();
    }

    private static List<String> lines(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_REPORT_BYTES), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .toList();
        } catch (IOException nothingReported) {
            return List.of();
        }
    }

    @Override
    public void close() {
        worker.close();
    }
}
