package dev.permeate.bus.service;

import dev.permeate.bus.kafka.Worker;
import dev.permeate.contracts.fleet.Fleet;
import dev.permeate.contracts.load.FleetLoader;
import dev.permeate.contracts.load.InvalidFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jboss.logging.Logger;

/**
 * The last valid version of the fleet file. An edit takes effect within a second; a bad one is reported and ignored.
 */
public final class FleetSource implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(FleetSource.class);
    private static final Duration PERIOD = Duration.ofMillis(250);

    private final Path file;
    private final Function<Path, Fleet> loader;
    private final FileWatch watch = new FileWatch();
    private final List<Consumer<Fleet>> listeners = new CopyOnWriteArrayList<>();
    private final Worker worker = new Worker("fleet-file", this::follow);
    private volatile Fleet current;
    private volatile long checksum;
    private volatile List<String> problems = List.of();

    /** @throws InvalidFileException if the file does not load */
    public FleetSource(Path file) {
        this(file, FleetLoader::load);
    }

    FleetSource(Path file, Function<Path, Fleet> loader) {
        this.file = file;
        this.loader = loader;
        watch.reading(files(file));
        checksum = FleetLoader.checksum(file);
        current = loader.apply(file);
    }

    public FleetSource start() {
        worker.start();
        return this;
    }

    public Fleet current() {
        return current;
    }

    /** The listener is called after each good reload, never twice at once, and must not block for long. */
    public void onChange(Consumer<Fleet> listener) {
        listeners.add(listener);
    }

    /** The CRC-32 of the fleet file and its profile files that are in force, which shows whether replicas agree. */
    public long checksum() {
        return checksum;
    }

    public List<String> problems() {
        return problems;
    }

    /** Loads an edit now, without waiting for the next periodic check. */
    public synchronized void refresh() {
        if (watch.changed()) {
            reload();
        }
    }

    private void follow(BooleanSupplier running) throws InterruptedException {
        while (running.getAsBoolean()) {
            Thread.sleep(PERIOD.toMillis());
            synchronized (this) {
                if (watch.settled()) {
                    reload();
                }
            }
        }
    }

    private void reload() {
        watch.reading(files(file));
        long read = FleetLoader.checksum(file);
        try {
            current = loader.apply(file);
        } catch (InvalidFileException e) {
            String problem = "The fleet file has faults, so the last good one stays in force: " + e.getMessage();
            problems = List.of(problem);
            LOG.warn(problem);
            return;
        }
        problems = List.of();
        LOG.infof("The fleet file now has %d units", current.units().size());
        listeners.forEach(listener -> listener.accept(current));
        checksum = read;
    }

    private static Collection<Path> files(Path file) {
        try {
            return FleetLoader.files(file);
        } catch (InvalidFileException e) {
            return List.of(file);
        }
    }

    @Override
    public void close() {
        worker.close();
    }
}
